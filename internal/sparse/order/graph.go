package order

// A Graph is the pattern of a symmetric matrix: the neighbours of node v are
// Adj[Ptr[v]:Ptr[v+1]], each once and in any order. Both triangles are stored.
// Diagonal entries may be present and are ignored. It is never modified.
type Graph struct{ Ptr, Adj []int32 }

// none stands for no node.
const none = -1

func (g Graph) nodes() int { return max(len(g.Ptr)-1, 0) }

func (g Graph) neighbours(v int32) []int32 { return g.Adj[g.Ptr[v]:g.Ptr[v+1]] }

// oneIf compiles to no branch, for loops that could not predict one.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
