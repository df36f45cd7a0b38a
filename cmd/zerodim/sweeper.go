package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

// sweeping is the stage of a sweep in which rows are solved.
const sweeping = "sweeping"

// sweeper solves the rows of a feed, and reports each in order.
type sweeper struct {
	solveAll func(context.Context, [][]zerodim.Value) iter.Seq2[*zerodim.Result, error]

	// fixed has a value for each parameter of the family. Those of a row take the given places.
	fixed  []zerodim.Value
	places []int

	out     *stream
	format  rowFormat
	console *console
	chart   *chart // or nil
	total   int    // of the rows, or 0 if that is not known

	done, failed int
	ourFault     bool // some row failed for another reason than its input

	values []zerodim.Value
	rows   [][]zerodim.Value
}

// run returns what ended the sweep before its last row.
func (s *sweeper) run(ctx context.Context, f *feed) (err error) {
	s.console.report(zerodim.Progress{Stage: sweeping, Total: s.total})
	for ctx = run.Quiet(ctx); err == nil; {
		var batch []row
		if batch, err = f.take(); err == nil {
			err = s.solve(ctx, batch)
		}
		if err == nil && f.idle() { // whoever writes the rows may be waiting for the answers
			err = s.out.flush()
		}
	}
	if failure := s.out.flush(); err == io.EOF {
		return failure
	}
	return err
}

func (s *sweeper) solve(ctx context.Context, batch []row) error {
	// reportUnread reports the rows up to the next one that has values.
	reportUnread := func() (err error) {
		for ; err == nil && len(batch) > 0 && batch[0].err != nil; batch = batch[1:] {
			err = s.report(ctx, &batch[0], nil, batch[0].err)
		}
		return err
	}
	if err := reportUnread(); err != nil || len(batch) == 0 {
		return err
	}
	for result, err := range s.solveAll(ctx, s.valuesOf(batch)) {
		if err != nil && ctx.Err() != nil {
			break
		}
		if err := s.report(ctx, &batch[0], result, err); err != nil {
			return err
		}
		batch = batch[1:]
		if err := reportUnread(); err != nil {
			return err
		}
	}
	if len(batch) > 0 {
		return fmt.Errorf("row %d was not answered: %w", batch[0].number, context.Cause(ctx))
	}
	return nil
}

// valuesOf returns the values of the good rows, in the memory of the batch before.
func (s *sweeper) valuesOf(batch []row) [][]zerodim.Value {
	s.values, s.rows = slices.Grow(s.values[:0], len(batch)*len(s.fixed)), s.rows[:0]
	for _, r := range batch {
		if r.err != nil {
			continue
		}
		s.values = append(s.values, s.fixed...)
		values := s.values[len(s.values)-len(s.fixed):]
		for i, place := range s.places {
			values[place] = zerodim.Exact(&r.values[i].Re, imaginary(&r.values[i]))
		}
		s.rows = append(s.rows, values)
	}
	return s.rows
}

func (s *sweeper) report(ctx context.Context, r *row, result *zerodim.Result, failure error) error {
	if failure != nil {
		result, failure = nil, withCure(failure)
		s.failed, s.ourFault = s.failed+1, s.ourFault || exitStatus(failure) == 1
		s.console.log(fmt.Sprintf("row %d: %v", r.number, failure))
	}
	if s.chart != nil && r.err == nil {
		s.chart.add(r, result)
	}
	var err error
	if w := s.out.begin(); failure != nil {
		s.format.failure(w, r, failure)
	} else {
		err = s.format.answer(ctx, w, r, result)
	}
	if err = cmp.Or(s.out.end(), err); err != nil {
		return err
	}
	s.done++
	s.console.report(zerodim.Progress{Stage: sweeping, Done: s.done, Total: s.total})
	return nil
}

// verdict returns an error, with the exit status for it, if any row has failed.
func (s *sweeper) verdict() error {
	if s.failed == 0 {
		return nil
	}
	err := fmt.Errorf("%d of %s failed", s.failed, counted(s.done, "row"))
	if s.ourFault {
		return err
	}
	return usageError{err}
}
