package main

import (
	"context"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/zerodim-go/zerodim/internal/base/run"
)

// progressOf returns what a terminal gets from work that takes the given time.
func progressOf(t *testing.T, width int, work time.Duration) string {
	var screen strings.Builder
	synctest.Test(t, func(t *testing.T) {
		a := newApp(nil, io.Discard, &screen)
		a.console.width = width
		_, err := a.compute(t.Context(), func(ctx context.Context) (printer, error) {
			a.console.start("reading")
			run.Stage(ctx, "tracking", 3, 8)
			time.Sleep(work)
			return nil, nil
		})
		assert.NoError(t, err)
		time.Sleep(time.Minute) // nothing is drawn afterwards
	})
	return screen.String()
}

func TestProgressLine(t *testing.T) {
	assert.Empty(t, progressOf(t, 80, 950*time.Millisecond))
	assert.Empty(t, progressOf(t, 0, 5*time.Second))
	assert.Equal(t, eraseLine+"1.0 s  tracking: 3 of 8 roots"+eraseLine+"1.1 s  tracking: 3 of 8 roots"+eraseLine, progressOf(t, 80, 1150*time.Millisecond))
	assert.Equal(t, eraseLine+"1.0 s  tr"+eraseLine, progressOf(t, 10, 1050*time.Millisecond))
}
