;;; What vectors, strings and bytevectors have in common, as macros over one kind's primitives, so
;;; that each kind gets its own tight loops.
(define-library (smidge internal arrays)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal bulk))
  (export %with-range %do-range %array->list %list->array %array-copier %array-copy %array-filler
          %array-joiner %array-mapper %array-walker)
  (begin
    ;; Where an image has room, a range is checked before anything is done with it. Elsewhere
    ;; the first access outside the array faults.
    (define (check-range start end size)
      (cond-expand
        (large (unless (and (%<= 0 start) (%<= start end)) (%fail 'bounds start))
               (unless (%<= end size) (%fail 'bounds end)))
        (else #f)))

    ;; A procedure whose last two arguments, a range of `array`, are optional.
    (define-syntax %with-range
      (syntax-rules ()
        ((_ name (argument ...) (length array start end) body ...)
         (case-lambda
           ((argument ...) (name argument ... 0 (length array)))
           ((argument ... start) (name argument ... start (length array)))
           ((argument ... start end) (check-range start end (length array)) body ...)))))

    (define-syntax %do-range
      (syntax-rules ()
        ((_ (index start end) body ...)
         (do ((index start (%add index 1))) ((%>= index end)) body ...))))

    (define-syntax %array->list
      (syntax-rules ()
        ((_ name length ref)
         (%with-range name (array) (length array start end)
           (do ((index (%subtract end 1) (%subtract index 1))
                (items '() (cons (ref array index) items)))
               ((%< index start) items))))))

    (define-syntax %list->array
      (syntax-rules ()
        ((_ make set items)
         (let ((array (make (length items))))
           (do ((rest items (cdr rest))
                (index 0 (%add index 1)))
               ((null? rest) array)
             (set array index (car rest)))))))

    ;; Copies in the direction that is right when the two ranges overlap.
    (define-syntax %array-copier
      (syntax-rules ()
        ((_ name length ref set copy!)
         (%with-range name (to at from) (length from start end)
           (let ((shift (%subtract at start)))
             (check-range at (%add end shift) (length to))
             (%in-bulk
              (%subtract end start)
              (begin (copy! to at from start (%subtract end start)) (if #f #f))
              (if (%<= shift 0)
                  (%do-range (index start end) (set to (%add index shift) (ref from index)))
                  (do ((index (%subtract end 1) (%subtract index 1)))
                      ((%< index start))
                    (set to (%add index shift) (ref from index))))))))))

    ;; A new array, perhaps of another kind, from a range.
    (define-syntax %array-copy
      (syntax-rules ()
        ((_ name length ref make set copy!)
         (%with-range name (array) (length array start end)
           (let ((copy (make (%subtract end start))))
             (%in-bulk
              (length copy)
              (copy! copy 0 array start (length copy))
              (%do-range (index start end) (set copy (%subtract index start) (ref array index))))
             copy)))
        ((_ name length ref make set)
         (%with-range name (array) (length array start end)
           (let ((copy (make (%subtract end start))))
             (%do-range (index start end) (set copy (%subtract index start) (ref array index)))
             copy)))))

    (define-syntax %array-filler
      (syntax-rules ()
        ((_ name length set fill!)
         (%with-range name (array fill) (length array start end)
           (%in-bulk (%subtract end start)
                     (begin (fill! array start fill 0 (%subtract end start)) (if #f #f))
                     (%do-range (index start end) (set array index fill)))))))

    ;; A procedure that joins a list of arrays.
    (define-syntax %array-joiner
      (syntax-rules ()
        ((_ length ref make set copy!)
         (lambda (arrays)
           (let ((joined (do ((rest arrays (cdr rest))
                              (size 0 (%add size (length (car rest)))))
                             ((null? rest) (make size)))))
             (do ((rest arrays (cdr rest))
                  (at 0 (%add at (length (car rest)))))
                 ((null? rest) joined)
               (let ((part (car rest)))
                 (%in-bulk (length part)
                           (copy! joined at part 0 (length part))
                           (%do-range (index 0 (length part))
                             (set joined (%add at index) (ref part index)))))))))))

    ;; The results wait in a list, so a continuation that re-enters changes no earlier array.
    (define-syntax %array-mapper
      (syntax-rules ()
        ((_ length ref make set ->list list->)
         (case-lambda
           ((procedure array)
            (do ((index 0 (%add index 1))
                 (results '() (cons (procedure (ref array index)) results)))
                ((%>= index (length array))
                 (do ((mapped (make index))
                      (results results (cdr results))
                      (index (%subtract index 1) (%subtract index 1)))
                     ((null? results) mapped)
                   (set mapped index (car results))))))
           ((procedure a b) (list-> (map procedure (->list a) (->list b))))
           ((procedure . arrays) (list-> (apply map procedure (map ->list arrays))))))))

    (define-syntax %array-walker
      (syntax-rules ()
        ((_ length ref ->list)
         (case-lambda
           ((procedure array) (%do-range (index 0 (length array)) (procedure (ref array index))))
           ((procedure a b) (for-each procedure (->list a) (->list b)))
           ((procedure . arrays) (apply for-each procedure (map ->list arrays)))))))))
