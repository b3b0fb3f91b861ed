package run

// A Pacer is a cg.Monitor that plans the work of a solve. CG multiplies by a plain
// matrix as it is, until the Pacer asks for its layout.
type Pacer interface {
	// Pace is called before each iteration and after the last. It gets the residual
	// and its goal, both relative to the right-hand side.
	Pace(residual, goal float64) (layOut bool)
}
