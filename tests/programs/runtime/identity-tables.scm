;; Keys that are alike but for their identity are found again after the collector has moved them.
; boards: desktop uno
(import (scheme base) (scheme write) (srfi 69) (smidge extras))
(define table (make-hash-table eq?))
(define litter (make-vector 20))
(define keys (map list (make-list 12 'same)))
(for-each (lambda (key) (hash-table-set! table key key)) keys)
(set! litter #f)
(gc)
(for-each (lambda (key) (display (if (eq? (hash-table-ref/default table key #f) key) 1 0))) keys)
; expect: 111111111111
