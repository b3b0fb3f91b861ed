package ipm

import (
	"fmt"
	"os"
	"strconv"
)

func knob(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv("K_"+name), 64); err == nil {
		return x
	}
	return v
}

var tracing = knob("TRACE", 0) > 0

func trace(f string, a ...any) {
	if tracing {
		fmt.Fprintf(os.Stderr, f, a...)
	}
}
