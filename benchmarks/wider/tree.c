#include "workload.h"

static struct node {
  int key;
  struct node *left, *right;
} pool[40];
static int used, limit;

static struct node *insert(struct node *tree, int key) {
  if (!tree) {
    pool[used].key = key;
    return &pool[used++];
  }
  if (key < tree->key) {
    tree->left = insert(tree->left, key);
  } else {
    tree->right = insert(tree->right, key);
  }
  return tree;
}

static int fold_tree(int (*visit)(int, int), int so_far, const struct node *tree) {
  if (!tree) return so_far;
  return fold_tree(visit, visit(fold_tree(visit, so_far, tree->left), tree->key), tree->right);
}

static int count_above(int count, int key) { return key > limit ? count + 1 : count; }

static int hash(int so_far, int key) { return (so_far + so_far + key) & 255; }

long workload(void) {
  struct node *keys = 0;
  int total = 0;
  for (int count = 0, key = opaque(50); count < 40; count++, key = (key * 13 + 7) % 101) {
    keys = insert(keys, key);
  }
  for (limit = 0; limit < 100; limit += 5) {
    total += fold_tree(count_above, 0, keys) + fold_tree(hash, limit, keys);
  }
  return total;
}
