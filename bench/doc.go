// Package bench measures zerodim: its backends and methods side by side, against
// other solvers, and stage by stage.
//
// A [System] comes from [Generate] or [Load]. [Compare] times whole processes, one
// for each [Solver], and [Stages] times the stages of a call in this process. Both
// report medians, as Markdown or CSV.
//
// A time of ours counts only if the root count equals one that is known
// independently. The time of a peer always counts, and its root count is shown.
//
// The command zerodim-bench runs the standard comparisons.
package bench
