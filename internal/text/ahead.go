package text

import (
	"io"
	"sync/atomic"
)

const aheadChunks, aheadChunkSize = 8, 2 * ChunkSize

// An aheadReader reads through a goroutine that runs ahead of its caller.
type aheadReader struct {
	current chunk // what is left of it
	full    chan chunk
	quit    atomic.Bool
}

type chunk struct {
	data []byte
	err  error
}

func readAhead(src io.Reader) *aheadReader {
	// Of the ring of chunks, one is being filled and one is being read.
	a := &aheadReader{full: make(chan chunk, aheadChunks-2)}
	go func() {
		defer close(a.full)
		var ring [aheadChunks][]byte
		for k := 0; !a.quit.Load(); k = (k + 1) % len(ring) {
			if ring[k] == nil {
				ring[k] = make([]byte, aheadChunkSize)
			}
			n, err := readChunk(src, ring[k])
			a.full <- chunk{ring[k][:n], err}
			if err != nil {
				return
			}
		}
	}()
	return a
}

func (a *aheadReader) Read(p []byte) (int, error) {
	for len(a.current.data) == 0 {
		if a.current.err != nil {
			return 0, a.current.err
		}
		a.current = <-a.full
	}
	n := copy(p, a.current.data)
	a.current.data = a.current.data[n:]
	return n, nil
}

// stop returns once the goroutine has ended.
func (a *aheadReader) stop() {
	a.quit.Store(true)
	for range a.full {
	}
}
