package main

import (
	"github.com/spf13/cobra"

	"github.com/cetane-solver/cetane/refinery/plantfile"
	"github.com/cetane-solver/cetane/refinery/report"
)

func newCheckCommand(c *console) *cobra.Command {
	var plant plantFlags
	var out planFiles
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check PLANT SCHEDULE",
		Short: "Price a schedule, or list every rule it breaks",
		Long: `Replay a schedule from a .json, .xlsx or .csv file, which may have been edited by hand.
Print its cost and every rule that it breaks; a broken rule exits with 3.`,
		Example: `  cetane check plant.xlsx plan.xlsx
  cetane check plant.xlsx edited.csv --out edited.html`,
		Args: arguments("PLANT", "SCHEDULE"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := out.check(plant.inputs(args...)); err != nil {
				return err
			}
			p, err := plant.read(c, args[0])
			if err != nil {
				return err
			}
			schedule, err := plantfile.ReadSchedule(args[1], p, plant.options)
			if err != nil {
				return err
			}
			r, err := report.Check(p, schedule)
			if err != nil {
				return err
			}
			return out.deliver(c, r, asJSON, plant.options.Decimal)
		},
	}
	plant.register(cmd)
	out.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object and nothing else")
	return cmd
}
