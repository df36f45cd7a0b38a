package run

import (
	"context"
	"slices"
)

// Copy returns a copy of s with the given capacity. Fresh pages are slow to touch,
// so it looks for cancellation on the way.
func Copy[T any](ctx context.Context, s []T, capacity int) ([]T, error) {
	fresh := make([]T, 0, capacity)
	for part := range slices.Chunk(s, 1<<20) {
		if err := Err(ctx); err != nil {
			return nil, err
		}
		fresh = append(fresh, part...)
	}
	return fresh, nil
}
