package team

import "time"

// What a short job gains depends on where the system has put the threads. Cores
// that share no cache pass data several times more slowly, and two threads of
// one core compete for it. So the team times a round trip to its first helper
// now and then, and shares less if that is long. It also lets a badly placed
// helper sleep for a moment, since Linux tends to wake a thread near the one
// that wakes it, on a virtual machine's host too. No result depends on any of this.
const (
	// nearShare is the least work, in about nanoseconds, that repays handing it to a
	// core within nearTrip. Beyond, it grows with the trip, and by as much again
	// for a job whose data has to follow line by line.
	nearShare, nearTrip = 2000, 140 * time.Nanosecond
	// A round trip to another core with the same last cache lies between these.
	shortTrip, longTrip = 90 * time.Nanosecond, 350 * time.Nanosecond
	// A rest outlasts the time for which an idle core polls.
	surveyEvery, restTime = 2 * time.Millisecond, 700 * time.Microsecond
	// Only one rest in some tens helps, and on some machines none does. Every
	// restsPerSurvey in vain add a survey to the wait for the next, up to longestWait.
	restsPerSurvey, longestWait = 32, 32
	// A job of longWork, or of fewer than manyParts, is not held up by a rest.
	longWork, manyParts = 1e6, 8

	trips     = 8       // timed together
	echoSpins = 1 << 14 // after which the helper is taken not to be running
	rest      = -1      // the ping that sends it to sleep
)

type distance struct {
	far     float64   // the last trip over nearTrip, at least 1
	next    time.Time // of a survey, or of the end of a rest
	resting bool
	waited  int // surveys since the last rest
	inVain  int // rests since the helper was last well placed
}

// Shares returns how many goroutines are worth giving a share of so much work,
// in about nanoseconds. The answer varies, so the results of the job must not
// depend on its cut.
func (t *Team) Shares(work float64) int {
	if !t.helps(work) {
		return 1
	}
	return t.fit(work / (t.far * t.far))
}

// Parts is Shares for a job that may be cut at will, and takes little of its
// data from another thread. A long one gets several parts for each goroutine,
// so that a slower core can take fewer.
func (t *Team) Parts(work float64) int {
	const sharesPerPart, mostEach = 4, 8
	if !t.helps(work) {
		return 1
	}
	work /= t.far
	shares := t.fit(work)
	return shares * int(min(max(work/(sharesPerPart*nearShare*float64(shares)), 1), mostEach))
}

func (t *Team) helps(work float64) bool {
	return t.Size() > 1 && work >= 2*nearShare && (work >= longWork || !t.rests() && !t.crowd.retreated.Load())
}

func (t *Team) fit(work float64) int { return int(max(min(work/nearShare, float64(t.size)), 1)) }

// Distant reports whether the helpers seem to share no cache with the caller.
func (t *Team) Distant() bool { return t.Size() > 1 && t.far > float64(longTrip)/float64(nearTrip) }

// rests makes a survey if one is due, and reports whether the helper is resting.
func (t *Team) rests() bool {
	if time.Until(t.next) > 0 {
		return t.resting
	}
	wait := surveyEvery
	if t.watchCrowd(time.Now()); t.crowd.retreated.Load() {
		t.next, t.resting = time.Now().Add(wait), false
		return false
	}
	trip, ok := t.roundTrip()
	if t.resting = false; ok {
		t.far = max(float64(trip)/float64(nearTrip), 1)
	}
	switch {
	case !ok:
		wait = restTime
		t.rouse(min(int(t.sleepers.Load()), 1))
	case shortTrip <= trip && trip <= longTrip:
		t.waited, t.inVain = 0, 0
	case t.waited < min(t.inVain/restsPerSurvey, longestWait):
		t.waited++
	default:
		t.ping.Store(rest)
		wait, t.resting = restTime, true
		t.waited, t.inVain = 0, t.inVain+1
	}
	t.next = time.Now().Add(wait)
	return t.resting
}

// roundTrip times the first helper's echo, if it is awake. It takes the better
// of two timings, since an interrupt may spoil one.
func (t *Team) roundTrip() (trip time.Duration, ok bool) {
	if !t.started || t.resting || !t.hears(0) {
		return 0, false
	}
	var timings [2]time.Duration
	for k := range timings {
		began := time.Now()
		for ping := range int32(trips) {
			if !t.hears(1 + ping) {
				return 0, false
			}
		}
		timings[k] = time.Since(began)
	}
	return min(timings[0], timings[1]) / trips, true
}

func (t *Team) hears(ping int32) bool {
	t.ping.Store(ping)
	for range echoSpins {
		if t.echo.Load() == ping {
			return true
		}
	}
	return false
}
