; boards: desktop
; stress: no
(import (scheme base) (scheme write) (srfi 1) (srfi 69) (smidge extras))
(define-record-type node (make-node) node?)
(define keys (list-tabulate 30000 (lambda (n) (make-vector 9) (if (odd? n) (make-node) (list n)))))
(define table (make-hash-table))
(for-each (lambda (key) (hash-table-set! table key key)) keys)
(gc)
(for-each (lambda (key) (hash-table-delete! table key)) (take keys 100))
(display (count (lambda (key) (eq? key (hash-table-ref/default table key #f))) keys))
(newline) ; expect: 29900
(hash-table-clear! table)
(hash-table-set! table (circular-list 1 2) 'ring)
(display (hash-table-ref table (circular-list 1 2))) ; expect: ring
