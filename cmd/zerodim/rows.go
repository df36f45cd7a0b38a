package main

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/cmd/internal/sheet"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

// A source gives the rows of a sweep.
type source interface {
	// skip moves on by some rows, and returns io.EOF past the last.
	skip(rows int) error
	// read sets the values of the row at hand. An error is one of that row alone.
	read(values []sheet.Number) error
}

// rowSpan is the flag --rows. It has both its ends, and counts from 1.
type rowSpan struct{ from, to int }

var allRows = rowSpan{1, math.MaxInt / 2}

func (s *rowSpan) Set(text string) error {
	from, to, found := strings.Cut(text, ":")
	if !found {
		to = from
	}
	*s = allRows
	ok := text != ""
	for end, text := range map[*int]string{&s.from: from, &s.to: to} {
		if text != "" {
			n, err := strconv.Atoi(text)
			*end, ok = min(n, allRows.to), ok && err == nil
		}
	}
	if !ok || s.from < 1 || s.to < s.from {
		return errors.New("write the first and the last row, counted from 1, as in 1001:2000, 1001: or 7")
	}
	return nil
}

func (s *rowSpan) String() string { return "" }
func (s *rowSpan) Type() string   { return "FROM:TO" }

// tableSource is the table of --values.
type tableSource struct {
	*sheet.Reader
	io.Closer
	name string
}

// openTable reads up to the header, which must have some of the names.
func (a *app) openTable(ctx context.Context, file string, names []string, decimal sheet.Mark) (*tableSource, error) {
	// Opening or reading a pipe may block for ever.
	t, err := unlessCancelled(ctx, func() (t *tableSource, err error) {
		r, name := io.NopCloser(a.stdin), "stdin"
		if file != "-" {
			if r, err = os.Open(file); err != nil {
				return nil, usageError{err}
			}
			name = file
		}
		t = &tableSource{Closer: r, name: name}
		if t.Reader, err = sheet.NewReader(cancellable{ctx, r}, names, decimal); err != nil {
			r.Close()
			return nil, usagef("%s: %w", name, err)
		}
		return t, nil
	})
	if err != nil {
		return nil, err
	}
	for _, note := range t.Notes {
		a.console.note(t.name + ": " + note)
	}
	return t, nil
}

func (t *tableSource) skip(rows int) error {
	for range rows {
		if err := t.Next(); err == io.EOF {
			return err
		} else if err != nil {
			return usagef("%s: %w", t.name, err)
		}
	}
	return nil
}

func (t *tableSource) read(values []sheet.Number) error {
	if err := t.Values(values); err != nil {
		return usageError{err}
	}
	return nil
}

// cancellable ends the reading of a text that has no end.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := run.Err(c.ctx); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
