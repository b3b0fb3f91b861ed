//go:build !linux

package team

import "time"

func stolenTime() time.Duration { return 0 }
