package d5

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/base/lift"
)

// A prime that divides a discriminant merges points, and no λ separates them again.
func TestGenericGivesUpOnMergedPoints(t *testing.T) {
	ground, err := New(t.Context(), 32003)
	require.NoError(t, err)
	fat := ground.Extend([]uint32{0, 0, 1}).Extend([]uint32{0, 0, 0, 0, 1, 0}) // u², x²
	_, err = Generic(fat, false)
	require.ErrorIs(t, err, lift.ErrUnlucky)
}
