package kernel

// A Goal says what the choice of a kernel is to achieve.
type Goal string

// The goals. The empty one is Balanced.
const (
	Balanced Goal = "auto"  // weighs bytes, and all three ways of calling
	Speed    Goal = "speed" // spends the budget
	Size     Goal = "size"
)
