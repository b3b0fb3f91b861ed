package chol

// Cost is the size of a factor and the work of computing it.
type Cost struct {
	Nonzeros float64 // entries of L, the diagonal included
	Flops    float64 // additions and multiplications
	Bytes    float64 // memory that Factor needs on top of Analyze
}
