package graph

// MapWithin returns f of args, where the caller knows that r bounds the result.
// Unlike Map it does not try f, so its arguments may have any number of codes.
func (b *Builder) MapWithin(f *Func, r Range, args ...ID) ID {
	id := b.mapWithin(f, r, args)
	if b.Nodes[id].Op == Map && r.Hi-r.Lo < mostCodes {
		var codes []uint32
		for code := r.Lo; code <= r.Hi; code++ {
			codes = append(codes, code)
		}
		if r.MayBeNever {
			codes = append(codes, Never)
		}
		b.remember(id, codes)
	}
	return id
}
