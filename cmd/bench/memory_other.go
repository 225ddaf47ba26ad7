//go:build !linux && !darwin

package main

import "os"

func shrink() {}

// peakMemory returns 0, since this system does not say.
func peakMemory(*os.ProcessState) int64 { return 0 }
