//go:build !unix

package team

import "time"

func processorTime() (used time.Duration, known bool) { return 0, false }
