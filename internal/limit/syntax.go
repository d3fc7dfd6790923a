package limit

const (
	// Operators bounds a chain of operators, and so the height of an
	// expression's tree, which the passes walk by recursion.
	Operators = 10_000
	// StatementTokens bounds one statement. It leaves room for a call that
	// names every variable of the largest program.
	StatementTokens = 5 * Instructions
)
