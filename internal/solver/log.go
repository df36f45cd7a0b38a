package solver

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
	"github.com/zerodim-go/zerodim/internal/numeric/track"
)

// logged runs a turn, and then writes a line to the call's log, if it has one.
func (s *state) logged(ctx context.Context, what string, turn func() error) error {
	log := run.Log(ctx)
	if log == nil {
		return turn()
	}
	var before start.Tally
	if s.search != nil {
		before = s.search.Tally
	}
	began := time.Now()
	err := turn()
	line := fmt.Sprintf("%s: %.3f s", what, time.Since(began).Seconds())
	if s.search != nil && s.search.Tally != before {
		var ends []string
		for _, outcome := range []track.Outcome{track.Regular, track.Singular, track.AtInfinity, track.Lost} {
			if n := s.search.Tally[outcome] - before[outcome]; n > 0 {
				ends = append(ends, fmt.Sprint(n, " ", outcome))
			}
		}
		line += "; paths: " + strings.Join(ends, ", ")
	}
	if errors.Is(err, errSpared) {
		log(line + "; stopped, since " + err.Error())
	} else if err != nil {
		log(line + "; stopped")
	} else {
		log(line + "; " + s.standing())
	}
	return err
}

// standing says what is known of the roots.
func (s *state) standing() string {
	switch simple, known := s.algebra.simple(); {
	case s.Dimension != 0:
		return fmt.Sprint("dimension ", s.Dimension)
	case len(s.Roots) > 0:
		return fmt.Sprintf("all %d distinct roots", len(s.Roots))
	case known:
		return fmt.Sprintf("%d of %d simple roots, degree %d", s.found(), simple, s.Degree)
	case s.Degree > 0:
		return fmt.Sprintf("%d of %d roots", s.found(), s.Degree)
	}
	return fmt.Sprintf("%d simple roots", s.found())
}
