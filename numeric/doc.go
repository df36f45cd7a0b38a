// Package numeric is the approximate side of the solver: it finds start points
// and turns them into certified roots.
//
// Start points come from the eigenvectors of multiplication matrices
// ([Eigenpoints]), from path tracking ([Set.TrackTotalDegree], [Set.TrackLoops],
// [Set.TrackPrecisely]),
// or from the roots of an exact parametrization ([Parametrized]). Only the last
// always finds every root, and none of them has to be trusted: a [Root] exists
// only once Krawczyk's test has proved, in ball arithmetic, that its enclosure
// holds a root.
package numeric
