package canvas

import (
	"encoding/xml"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTicksAreFewAndPrintExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		side := math.Pow(10, 10*rng.Float64()-5)
		low := side * (200*rng.Float64() - 100)
		ticks, places := Ticks(low, low+side)
		require.True(t, len(ticks) >= 2 && len(ticks) <= 6, ticks)
		for _, tick := range ticks {
			printed, err := strconv.ParseFloat(strconv.FormatFloat(tick, 'f', places, 64), 64)
			require.NoError(t, err)
			require.InDelta(t, tick, printed, side*1e-9)
			require.InDelta(t, low+side/2, tick, side*0.5001)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = `</text><script>"α" & β`
	c := &Canvas{Width: 10, Height: 10}
	c.Text(Point{}, Start, 12, text)
	content, err := encodeSVG(c)
	require.NoError(t, err)
	var got struct {
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal(content, &got))
	assert.Equal(t, []string{text}, got.Texts)
}
