package buf

import "context"

// OnceKey is the context key of a bool that says that the workspaces of a solve
// will not serve another.
type OnceKey struct{}

// Discard frees scratch space that this solve has finished with, if ctx says
// that there will be no other.
func Discard[T any](ctx context.Context, scratch *T) {
	if Once(ctx) {
		var empty T
		*scratch = empty
		Abandoned()
	}
}

// Once reports whether ctx says so.
func Once(ctx context.Context) bool {
	once, _ := ctx.Value(OnceKey{}).(bool)
	return once
}
