;;; Pairs and lists. Everything here loops: a device has no stack to spare for a list's length.
(define-library (smidge internal lists)
  (import (scheme base) (scheme case-lambda) (smidge primitives))
  (export (rename %pair? pair?) (rename %cons cons) (rename %car car) (rename %cdr cdr) set-car!
          set-cdr! caar cadr cdar cddr null? list? make-list list length append reverse list-tail
          list-ref list-set! list-copy memq memv member assq assv assoc %append-reverse
          %pairs-changed?)
  (begin
    (define (null? object) (%eq? object '()))
    (define (caar pair) (%car (%car pair)))
    (define (cadr pair) (%car (%cdr pair)))
    (define (cdar pair) (%cdr (%car pair)))
    (define (cddr pair) (%cdr (%cdr pair)))

    ;; On a small board `write` looks for cycles only if the program can have tied one.
    (define %pairs-changed? #f)

    (define (note-change!)
      (cond-expand (large #f) (else (set! %pairs-changed? #t))))

    (define (set-car! pair object) (note-change!) (%set-car! pair object))
    (define (set-cdr! pair object) (note-change!) (%set-cdr! pair object))

    (define (list? object)
      (let loop ((fast object) (slow object))
        (if (pair? fast)
            (let ((next (cdr fast)))
              (if (pair? next)
                  (and (not (eq? next slow)) (loop (cdr next) (cdr slow)))
                  (null? next)))
            (null? fast))))

    (define list
      (case-lambda
        (() '())
        ((a) (cons a '()))
        ((a b) (cons a (cons b '())))
        ((a b c) (cons a (cons b (cons c '()))))
        (items items)))

    (define make-list
      (case-lambda
        ((count) (make-list count #f))
        ((count fill)
         (do ((count count (%subtract count 1))
              (items '() (cons fill items)))
             ((%<= count 0) items)))))

    (define (length items)
      (do ((items items (cdr items))
           (count 0 (%add count 1)))
          ((null? items) count)))

    (define (%append-reverse items tail)
      (if (null? items)
          tail
          (%append-reverse (cdr items) (cons (car items) tail))))

    (define (reverse items) (%append-reverse items '()))

    (define append
      (case-lambda
        (() '())
        ((items) items)
        ((front back) (%append-reverse (reverse front) back))
        ((front middle back) (append front (append middle back)))
        (lists
         (let ((backward (reverse lists)))
           (do ((fronts (cdr backward) (cdr fronts))
                (joined (car backward) (append (car fronts) joined)))
               ((null? fronts) joined))))))

    (define (list-copy object)
      (do ((rest object (cdr rest))
           (backward '() (cons (car rest) backward)))
          ((not (pair? rest)) (%append-reverse backward rest))))

    (define (list-tail items count)
      (if (%= count 0) items (list-tail (cdr items) (%subtract count 1))))

    (define (list-ref items index) (car (list-tail items index)))
    (define (list-set! items index object) (set-car! (list-tail items index) object))

    ;; The searches are macros so that each has its own test in line, with no call for each item.
    (define-syntax find-tail
      (syntax-rules ()
        ((_ same? object items)
         (let loop ((rest items))
           (cond ((null? rest) #f)
                 ((same? object (car rest)) rest)
                 (else (loop (cdr rest))))))))

    (define-syntax find-entry
      (syntax-rules ()
        ((_ same? key entries)
         (let loop ((rest entries))
           (cond ((null? rest) #f)
                 ((same? key (caar rest)) (car rest))
                 (else (loop (cdr rest))))))))

    (define (memq object items) (find-tail eq? object items))
    (define (memv object items) (find-tail eqv? object items))

    (define member
      (case-lambda
        ((object items) (find-tail equal? object items))
        ((object items same?) (find-tail same? object items))))

    (define (assq key entries) (find-entry eq? key entries))
    (define (assv key entries) (find-entry eqv? key entries))

    (define assoc
      (case-lambda
        ((key entries) (find-entry equal? key entries))
        ((key entries same?) (find-entry same? key entries))))))
