package limit

const (
	// NetCells bounds the numbers in all the tables of an exported Bayes net.
	NetCells = 10_000_000
	// NetRows bounds their rows.
	NetRows = 1_000_000
)
