package simplex

import "math"

// NoLimit is the Limit that is never reached.
var NoLimit = Limit{inf, math.MaxInt}
