;; Puts 40 keys in a binary search tree, and folds over it in two ways, twenty times.
(define (node key left right) (cons key (cons left right)))
(define (insert tree key)
  (cond ((null? tree) (node key '() '()))
        ((< key (car tree)) (node (car tree) (insert (cadr tree) key) (cddr tree)))
        (else (node (car tree) (cadr tree) (insert (cddr tree) key)))))
(define (fold-tree visit so-far tree)
  (if (null? tree)
      so-far
      (fold-tree visit (visit (fold-tree visit so-far (cadr tree)) (car tree)) (cddr tree))))
(display "go") (newline)
(define keys
  (do ((count 0 (+ count 1))
       (key 50 (remainder (+ (* key 13) 7) 101))
       (tree '() (insert tree key)))
      ((= count 40) tree)))
(do ((limit 0 (+ limit 5))
     (total 0 (+ total
                 (fold-tree (lambda (count key) (if (> key limit) (+ count 1) count)) 0 keys)
                 (fold-tree (lambda (hash key) (bitwise-and (+ hash hash key) 255)) limit keys))))
    ((= limit 100) (display total) (newline)))
