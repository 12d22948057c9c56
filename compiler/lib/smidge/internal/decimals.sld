;;; Numbers with a fixed count of decimals, in little code. A half rounds away from zero, and a float
;;; that is the nearest there is to a half counts as one, so 2.675 prints as 2.68 on every board.
(define-library (smidge internal decimals)
  (import (smidge internal binary) (only (scheme base) expt floor))
  (export %put-decimals)
  (begin
    ;; A float holds every integer below `precise`, and halves as well below `coarse`. Any float
    ;; below `huge` truncates to an integer.
    (cond-expand
      (wide (define precise 1e15) (define coarse 1e14) (define huge 9e18))
      (else (define precise 1e7) (define coarse 1e6) (define huge 2147483648.0)))

    ;; Calls `put` with each integer, character and string of the text.
    (define (%put-decimals x places put)
      (cond ((< places 0) (out-of-range places))
            ((not (%float? x)) (put-exact x places put))
            ((not (finite-float? x))
             (put (cond ((< x 0) "-inf.0") ((> x 0) "+inf.0") (else "+nan.0"))))
            (else (when (< x 0) (put #\-))
                  (put-float (absolute x) places put))))

    (define (put-exact x places put)
      (cond-expand
        (full-numbers
         (let* ((scale (expt 10 places)) (n (floor (+ (* (absolute x) scale) (/ 1 2)))))
           (when (< x 0) (put #\-))
           (put (quotient n scale))
           (put-fraction (remainder n scale) places 0 put)))
        (else (put (+ x 0))
              (put-fraction 0 0 places put))))

    (define (put-float size places put)
      (if (< size huge)
          (let* ((whole (%truncate size)) (fraction (- size whole)))
            (let widen ((scale 1.0) (count 0))
              (if (and (< count places) (< 0 fraction) (< (* fraction (* scale 10)) precise))
                  (widen (* scale 10) (+ count 1))
                  (let* ((below (%truncate (* fraction scale)))
                         (half (+ below 0.5))
                         (digits (if (if (< (* size scale) coarse)
                                         (>= size (/ (+ (* whole scale) half) scale))
                                         (>= (* fraction scale) half))
                                     (+ below 1)
                                     below)))
                    (put (if (= digits scale) (+ whole 1) whole))
                    (put-fraction (if (= digits scale) 0 digits) count (- places count) put)))))
          (let shrink ((scale 1.0) (count 0))
            (cond ((>= (/ size scale) precise) (shrink (* scale 10) (+ count 1)))
                  (else (put (%truncate (+ (/ size scale) 0.5)))
                        (put-digits 0 count put)
                        (put-fraction 0 0 places put))))))

    (define (put-fraction digits count zeros put)
      (when (> (+ count zeros) 0) (put #\.))
      (put-digits digits count put)
      (put-digits 0 zeros put))

    ;; The last `count` digits of `n`.
    (define (put-digits n count put)
      (when (> count 0)
        (put-digits (quotient n 10) (- count 1) put)
        (put (remainder n 10))))))
