package text

import (
	"math"
	"runtime"
)

// Settings are the fields of a model's Reader, which converts to them.
type Settings struct {
	Relax                                           bool
	Threads                                         int
	MaxLineLength, MaxRows, MaxColumns, MaxNonzeros int
	MaxBytes                                        int64
}

// Options say how a Scanner reads.
type Options struct {
	Settings
	Format string // what the input should be, for errors
	fixed  bool   // the limits are no fields of a Reader, so errors name none
}

// Fixed returns the options for a format whose limits no user can change.
func Fixed(format string) Options { return Options{Settings{Threads: 1}.WithDefaults(), format, true} }

// WithDefaults fills in what is not positive.
func (o Settings) WithDefaults() Settings {
	// Indices are int32, and buffers of twice a line must fit an int everywhere.
	const mostIndices, longestLine = math.MaxInt32 - 2, 1 << 28
	o.Threads = positiveOr(o.Threads, runtime.GOMAXPROCS(0))
	o.MaxLineLength = min(positiveOr(o.MaxLineLength, 1<<20), longestLine)
	o.MaxRows = min(positiveOr(o.MaxRows, 200e6), mostIndices)
	o.MaxColumns = min(positiveOr(o.MaxColumns, 200e6), mostIndices)
	o.MaxNonzeros = min(positiveOr(o.MaxNonzeros, 1e9), mostIndices)
	o.MaxBytes = positiveOr(o.MaxBytes, 16<<30)
	return o
}

func positiveOr[T int | int64](v, fallback T) T {
	if v > 0 {
		return v
	}
	return fallback
}
