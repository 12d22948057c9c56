;;; Lists as sets. An equality always gets the item of the earlier list first.

(define (flipped same?) (lambda (a b) (same? b a)))
(define (subset? same? a b) (every (lambda (item) (member item b same?)) a))

(define (neighbours? related? sets)
  (or (null? sets) (and (every related? sets (cdr sets)) #t)))

(define (lset<= same? . sets) (neighbours? (lambda (a b) (subset? same? a b)) sets))

(define (lset= same? . sets)
  (neighbours? (lambda (a b) (and (subset? same? a b) (subset? (flipped same?) b a))) sets))

(define (adjoin-all same? set items)
  (fold (lambda (item set) (if (member item set (flipped same?)) set (cons item set))) set items))

(define (lset-adjoin same? set . items) (adjoin-all same? set items))

(define (lset-union same? . sets)
  (reduce (lambda (set union) (if (null? union) set (adjoin-all same? union set))) '() sets))

(define (in-any? same? sets) (lambda (item) (any (lambda (set) (member item set same?)) sets)))

(define (lset-intersection same? set . others)
  (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) set))

(define (lset-difference same? set . others) (remove (in-any? same? others) set))

(define (lset-diff+intersection same? set . others)
  (let-values (((in out) (partition (in-any? same? others) set)))
    (values out in)))

(define (lset-xor same? . sets)
  (reduce (lambda (b a)
            (%append-reverse (lset-difference (flipped same?) b a) (lset-difference same? a b)))
          '()
          sets))
