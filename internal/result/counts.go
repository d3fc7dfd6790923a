package result

// Counts is the integer tallies behind a sampled report.
type Counts struct{}
