#include "workload.h"

/* Pairs come from a pool that each round empties, so nothing is ever freed or collected. */
static struct pair pool[40];
static struct pair *next;

static const struct pair *cons(int first, const struct pair *rest) {
  *next = (struct pair){first, rest};
  return next++;
}

static int add(int left, int right) { return left + right; }

static const struct pair *map_onto(int (*f)(int, int), int captured, const struct pair *items) {
  const struct pair *tail = 0;
  for (; items; items = items->rest) tail = cons(f(items->first, captured), tail);
  return tail;
}

static int fold_left(int (*f)(int, int), int sum, const struct pair *items) {
  for (; items; items = items->rest) sum = f(sum, items->first);
  return sum;
}

long workload(void) {
  int best = 0;
  for (int left = opaque(300); left > 0; left--) {
    const struct pair *items = 0;
    next = pool;
    for (int n = opaque(20); n > 0; n--) items = cons(n, items);
    int sum = fold_left(add, 0, map_onto(add, left, items));
    if (sum > best) best = sum;
  }
  return best;
}
