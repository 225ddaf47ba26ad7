package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

// An exitCode is returned as an error by a command that has already said all it has to say.
type exitCode int

const (
	exitOK         exitCode = 0
	exitBadInput   exitCode = 1
	exitBadUsage   exitCode = 2
	exitInfeasible exitCode = 3
	exitStopped    exitCode = 4
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// exitFor returns what a command returns once it has printed an answer of this status.
func exitFor(status string) error {
	switch status {
	case "optimal", "feasible":
		return nil
	case "stopped":
		return exitStopped
	}
	return exitInfeasible
}

// A usageError is a mistake in the command line, not in a file.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// arguments accepts exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usagef("%s needs a %s argument", cmd.Name(), names[len(args)])
		case len(args) > len(names):
			return usagef("%s does not take the extra argument %q", cmd.Name(), args[len(names)])
		}
		return nil
	}
}
