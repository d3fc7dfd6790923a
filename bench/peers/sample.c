// Scalar samplers, each fused by hand for its one model, with alias tables.
//
// Usage: sample retry|quorum prints the time taken and the histogram, whose
// last bin has all that is later.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { SLOT_BITS = 10, SLOTS = 1 << SLOT_BITS, NEVER = 1 << 28, LATE = 301, REPLICAS = 101, BLOCK = 1024 };

static uint32_t keeps[SLOTS];
static int32_t ticks[2 * SLOTS]; // each slot's own time, then its alias's
static uint64_t counts[LATE + 1];

static inline int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }

// The distribution function of lognormal(20ms, 0.5).
static double by(double ms) { return erfc(log(20 / ms) * M_SQRT2) / 2; }

// Slot 0 stands for a loss.
static void build_link(double loss) {
  double share[SLOTS], before = 0;
  int small[SLOTS], large[SLOTS], smalls = 0, larges = 0;
  for (int slot = 0; slot < SLOTS; slot++) {
    double after = slot ? by(slot + 0.5) : 0;
    share[slot] = SLOTS * (slot ? (after - before) * (1 - loss) : loss);
    before = after;
    ticks[2 * slot] = ticks[2 * slot + 1] = slot ? slot : NEVER;
    *(share[slot] < 1 ? &small[smalls++] : &large[larges++]) = slot;
  }
  while (smalls > 0 && larges > 0) {
    int own = small[--smalls], alias = large[larges - 1];
    keeps[own] = (uint32_t)ldexp(share[own], 32 - SLOT_BITS) << SLOT_BITS;
    ticks[2 * own + 1] = ticks[2 * alias];
    share[alias] -= 1 - share[own];
    if (share[alias] < 1) small[smalls++] = large[--larges];
  }
}

static inline int32_t hop(uint32_t word) {
  uint32_t slot = word % SLOTS;
  return ticks[2 * slot + (word >= keeps[slot])];
}

// Both hops come from one output of Wang Yi's wyrand.
static inline int32_t round_trip(uint64_t *state) {
  uint64_t x = *state += 0xa0761d6478bd642f;
  __uint128_t product = (__uint128_t)x * (x ^ 0xe7037ed1a0b428db);
  uint64_t words = (uint64_t)product ^ (uint64_t)(product >> 64);
  return hop((uint32_t)words) + hop((uint32_t)(words >> 32));
}

// An attempt that is not made could not have won, so all three are drawn, without a branch.
static uint64_t retry(uint64_t state) {
  for (int run = 0; run < BLOCK; run++) {
    int32_t best = round_trip(&state);
    best = least(best, 100 + round_trip(&state));
    best = least(best, 200 + round_trip(&state));
    counts[least(best + 5, LATE)]++;
  }
  return state;
}

// The median comes from a counting sort.
static uint64_t quorum(uint64_t state) {
  for (int run = 0; run < BLOCK; run++) {
    uint8_t acks[LATE + 1] = {0};
    for (int replica = 0; replica < REPLICAS; replica++) acks[least(round_trip(&state) + 1, LATE)]++;
    int now = 0;
    for (int heard = acks[0]; heard <= REPLICAS / 2;) heard += acks[++now];
    counts[now]++;
  }
  return state;
}

static double cpu_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

int main(int argc, char **argv) {
  int is_retry = argc == 2 && strcmp(argv[1], "retry") == 0;
  if (!is_retry && (argc != 2 || strcmp(argv[1], "quorum") != 0)) {
    fputs("usage: sample retry|quorum\n", stderr);
    return 2;
  }
  build_link(is_retry ? 0.1 : 0.01);
  uint64_t (*volatile block)(uint64_t) = is_retry ? retry : quorum;
  uint64_t state = 1;
  double start = cpu_seconds(), spent;
  do {
    for (int i = 0; i < 100; i++) state = block(state);
  } while ((spent = cpu_seconds() - start) < 1);
  printf("{\"seconds\": %f, \"counts\": [", spent);
  for (int bin = 0; bin <= LATE; bin++) printf("%llu%s", (unsigned long long)counts[bin], bin < LATE ? ", " : "]}\n");
  return 0;
}
