package golden_test

import "flag"

var update = flag.Bool("update", false, "remake the golden files from today's output")
