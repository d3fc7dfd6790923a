package limit

const (
	// Operators bounds a chain of operators, and so the height of an
	// expression's tree, which the passes walk by recursion.
	Operators = 10_000
	// Depth bounds the blocks, calls and links of `else if` chains around a
	// statement, once procedures are inlined, for the same reason.
	Depth = 10_000
	// Terms bounds the operators, names and literals of a program after loops
	// and procedures are expanded.
	Terms = 16 * Instructions
	// StatementTokens bounds one statement. It leaves room for a call that
	// names every variable of the largest program.
	StatementTokens = 5 * Instructions
)
