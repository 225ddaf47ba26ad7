package main

import (
	"os"
	"syscall"
)

func shrink() {}

// peakMemory returns the most bytes that the child held at once, or 0 if that is not known.
func peakMemory(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return usage.Maxrss
	}
	return 0
}
