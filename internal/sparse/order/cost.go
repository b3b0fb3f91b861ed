package order

// The cost of a factor and the price of an order are in operations of a
// factorisation, of which some 60 take a nanosecond.
const (
	// entryCost is that of an entry of the factor. It is laid out, or else read
	// from memory by some 16 triangular solves for each factorisation.
	entryCost = 600
	// These are the prices of a greedy order and of a dissection, for each unit of a graph's size.
	greedyPrice, dissectionPrice = 2000, 18000
	// entriesPerNode is the number of entries that take as long to order as a node.
	entriesPerNode = 4
)

func (g Graph) size() float64 { return float64(len(g.Adj)) + entriesPerNode*float64(g.nodes()) }

// cliqueCost is the cost of factoring a full matrix of order n.
func cliqueCost(n int32) float64 {
	x := int64(n)
	return float64(x*(x+1)/2) * float64(2*x+1+3*entryCost) / 3
}

func (t *Tree) cost() float64 { return t.Flops + entryCost*t.Nonzeros }
