// Package gen makes linear programs for tests and benchmarks: three structured
// families that are feasible and bounded at any size, and small random models
// whose answer is known by construction. It also permutes and rescales a model.
// The same arguments always give the same model, and every call allocates it
// afresh. A family takes time and memory linear in the size of the result.
package gen
