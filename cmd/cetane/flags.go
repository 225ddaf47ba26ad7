package main

import (
	"errors"
	"math"
	"strconv"
	"time"

	"github.com/spf13/cobra"
)

// defaultGap is the relative gap at which an answer counts as optimal.
const defaultGap = 1e-4

// searchFlags are the flags of every command that searches.
type searchFlags struct {
	timeLimit time.Duration // 0 when not given
	gap       float64
	threads   int // 0 when not given
	seed      int64
	json      bool
}

func (f *searchFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var((*durationValue)(&f.timeLimit), "time-limit", "stop with the best answer so far after this long, such as 30s or 5m")
	flags.Float64Var(&f.gap, "gap", defaultGap, "stop once the answer is proven within this fraction of the best")
	flags.IntVar(&f.threads, "threads", 0, "number of threads (default all cores)")
	flags.Int64Var(&f.seed, "seed", 0, "seed of the random choices")
	flags.BoolVar(&f.json, "json", false, "print one JSON object and nothing else")
}

func (f *searchFlags) validate() error {
	switch {
	case !(f.gap >= 0) || math.IsInf(f.gap, 0):
		return usagef("--gap must be a fraction of 0 or more, such as 0.01 for 1%%")
	case f.threads < 0:
		return usagef("--threads must not be negative")
	}
	return nil
}

// durationValue is a positive duration; a bare number is in seconds.
type durationValue time.Duration

func (d *durationValue) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value <= 0 {
		return errors.New("give a positive duration, such as 30s or 5m")
	}
	*d = durationValue(value)
	return nil
}

func (d *durationValue) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (*durationValue) Type() string { return "duration" }
