package run

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCopy(t *testing.T) {
	long := make([]byte, 3<<20+5)
	long[1<<20], long[len(long)-1] = 1, 2
	fresh, err := Copy(t.Context(), long, 4<<20)
	require.NoError(t, err)
	require.Equal(t, long, fresh)
	require.Equal(t, 4<<20, cap(fresh))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Copy(ctx, long, len(long))
	require.ErrorIs(t, err, context.Canceled)
}
