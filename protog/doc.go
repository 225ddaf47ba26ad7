// Package protog is the ProtoG transgenetic search, for any [mip.Model] that makes an ordered
// series of one-of-N choices: the tank that receives in each period, the product on a line.
//
// A chromosome has a gene for each choice, and its fitness is the model's linear relaxation with
// those choices fixed. Chromosomes never cross or mutate. They change when a [Vector] attacks
// one and the child is fitter than its parent. The fittest are then completed: their genes are
// fixed, and the rest of the model is solved as a mixed-integer program.
//
// The search proves no bound, so its best answer is [mip.Feasible] and never [mip.Optimal].
// It suits models in which the same choice tends to last for several positions, and which
// become easy once the choices are made.
package protog
