package spec

// LatencyOutranksLoss reports whether a link's latency comes from a more specific
// entry than any loss. The loss that a `ping` implies then stands for the link's.
func (m *Model) LatencyOutranksLoss(from, to string) bool {
	for _, r := range m.indexed().routes(from, to) {
		if r.link.Latency != nil || r.link.Loss != nil {
			return r.link.Loss == nil
		}
	}
	return false
}
