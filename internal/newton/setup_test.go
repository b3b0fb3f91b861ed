package newton

import (
	"context"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/ctxtest"
	"github.com/ipcg/ipcg/internal/gen"
)

func TestSharedSetupEndsAsASerialOneDoes(t *testing.T) {
	a := gen.Multicommodity(300, 6, 1).A
	m, n := a.Dims()
	b, ones := make([]float64, m), buf.Filled(nil, n, 1.0)
	solve := func(ctx context.Context, config Config) (dir Direction, err error) {
		var s System
		if err := s.Reset(ctx, a, b, config); err != nil {
			return dir, err
		}
		if err := s.Prepare(ctx, ones, State{Mu: 1, Gap: 1, Slack: 1}); err != nil {
			return dir, err
		}
		dir.Resize(m, n)
		return dir, s.Solve(ctx, &dir, ones, b, Start)
	}
	shared := ctxtest.WithTeam(t, 2)
	for _, c := range []struct {
		config Config
		want   error
	}{
		{Config{Method: Complete, Memory: 1 << 30}, nil},
		{Config{Method: Complete, Memory: 1 << 10}, ErrMemory},
		{Config{Method: Auto, Memory: 1 << 10}, nil},
	} {
		one, errOne := solve(t.Context(), c.config)
		two, errTwo := solve(shared, c.config)
		if errOne != c.want || errTwo != c.want || !slices.Equal(one.DX, two.DX) {
			t.Errorf("%+v: errors %v and %v, want %v; or the directions differ", c.config, errOne, errTwo, c.want)
		}
	}
}
