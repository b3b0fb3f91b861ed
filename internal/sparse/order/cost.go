package order

// Costs are in operations of one factorisation. An interior point run makes
// some 30 of them at 60 GFlop/s, so a unit is about half a nanosecond of the run.
const (
	// entryCost is the price of an entry of the factor, which the triangular
	// solves read from memory some 16 times for each factorisation.
	entryCost = 600
	// stepCost is the price of a unit of a meter's work.
	stepCost = 8
	// dissectionCost is the price of a quick dissection for each entry of the graph.
	dissectionCost = 600
	// entriesPerNode is the number of entries that take as long to dissect as a node.
	entriesPerNode = 4
)

// cliqueCost is the cost of factoring a full matrix of order n.
func cliqueCost(n int32) float64 {
	x := int64(n)
	return float64(x*(x+1)/2) * float64(2*x+1+3*entryCost) / 3
}

func (t *Tree) cost() float64 { return t.Flops + entryCost*t.Nonzeros }
