// Package gen makes linear programs for tests and benchmarks: three structured
// families that are feasible and bounded at any size, and small random models
// whose answer is known by construction. The same arguments always give the
// same model. Time and memory are linear in the size of the result, and every
// call allocates it afresh.
package gen
