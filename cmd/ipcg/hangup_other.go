//go:build !unix

package main

import "os"

func hangup() []os.Signal { return nil }
