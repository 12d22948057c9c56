;;; `syntax-rules` for `eval`. Rules are followed as they are written, so the built-in ones stay in
;;; the image and take no RAM.
;;;
;;; A match is a list of (variable depth . form). At a depth above 0, the form is a list of those of
;;; the depth below.

(define-library (smidge internal evaluator rules)
  (export apply-rules)
  (import (scheme base) (smidge internal evaluator scopes))
  (begin
    (define (pair-count form)
      (do ((form form (cdr form)) (count 0 (+ count 1))) ((not (pair? form)) count)))

    ;; `rules` is what follows the keyword of a `syntax-rules` in the scope `home`.
    (define (apply-rules rules home use scope)
      (define own-ellipsis (and (identifier? (car rules)) (car rules)))
      (define literals (if own-ellipsis (cadr rules) (car rules)))
      (define aliases '())

      (define (ellipsis? form)
        (and (if own-ellipsis (eq? form own-ellipsis) (named? form '...))
             (not (memq form literals))))

      (define (repeats? form) (and (pair? form) (pair? (cdr form)) (ellipsis? (cadr form))))

      ;; Adds to `found` each identifier in `form`, paired with the ellipses that follow it.
      (define (identifiers form depth found)
        (cond ((repeats? form)
               (let skip ((rest (cdr form)) (inner depth))
                 (if (and (pair? rest) (ellipsis? (car rest)))
                     (skip (cdr rest) (+ inner 1))
                     (identifiers rest depth (identifiers (car form) inner found)))))
              ((pair? form) (identifiers (cdr form) depth (identifiers (car form) depth found)))
              ((vector? form) (identifiers (vector->list form) depth found))
              ((identifier? form) (cons (cons form depth) found))
              (else found)))

      (define (variable? name) (not (or (memq name literals) (named? name '_))))

      (define (match pattern form found)
        (cond ((not found) #f)
              ((memq pattern literals)
               (and (identifier? form) (same-meaning? pattern home form scope) found))
              ((identifier? pattern)
               (if (variable? pattern) (cons (cons pattern (cons 0 form)) found) found))
              ((repeats? pattern) (match-repeated pattern form found))
              ((pair? pattern)
               (and (pair? form)
                    (match (cdr pattern) (cdr form) (match (car pattern) (car form) found))))
              ((vector? pattern)
               (and (vector? form) (match (vector->list pattern) (vector->list form) found)))
              (else (and (equal? pattern form) found))))

      (define (match-repeated pattern form found)
        (do ((spare (- (pair-count form) (pair-count (cddr pattern))) (- spare 1))
             (form form (cdr form))
             (rounds '() (cons (match (car pattern) (car form) '()) rounds)))
            ((<= spare 0)
             (and (not (memq #f rounds))
                  (match (cddr pattern) form (gather (car pattern) (reverse rounds) found))))))

      (define (gather pattern rounds found)
        (for-each (lambda (use)
                    (let ((name (car use)))
                      (when (variable? name)
                        (let ((forms (map (lambda (round) (cddr (assq name round))) rounds)))
                          (set! found (cons (cons name (cons (cdr use) forms)) found))))))
                  (identifiers pattern 1 '()))
        found)

      (define (rename name)
        (unless (assq name aliases)
          (set! aliases (cons (cons name (make-alias name home)) aliases)))
        (cdr (assq name aliases)))

      (define (fill template found escaped?)
        (cond ((identifier? template)
               (let ((entry (assq template found)))
                 (cond ((not entry) (rename template))
                       ((= (cadr entry) 0) (cddr entry))
                       (else (malformed template)))))
              ((vector? template) (list->vector (fill (vector->list template) found escaped?)))
              ((not (pair? template)) template)
              ((and (not escaped?) (ellipsis? (car template))) (fill (cadr template) found #t))
              ((and (not escaped?) (repeats? template))
               (do ((rest (cdr template) (cdr rest)) (count 0 (+ count 1)))
                   ((not (and (pair? rest) (ellipsis? (car rest))))
                    (append (repeat (car template) count found) (fill rest found #f)))))
              (else (cons (fill (car template) found escaped?)
                          (fill (cdr template) found escaped?)))))

      ;; The forms for `template` with `count` ellipses after it. The outermost of them steps
      ;; through each variable that is too deep for the others.
      (define (repeat template count found)
        (if (= count 0)
            (list (fill template found #f))
            (let ((moving '()))
              (for-each (lambda (use)
                          (let ((entry (assq (car use) found)))
                            (when (and entry (>= (cadr entry) (cdr use)))
                              (set! moving (cons entry moving)))))
                        (identifiers template count '()))
              (when (null? moving) (malformed template))
              (let loop ((moving moving))
                (if (memq '() (map cddr moving))
                    '()
                    (append (repeat template (- count 1) (append (map first-round moving) found))
                            (loop (map later-rounds moving))))))))

      (define (first-round entry) (cons (car entry) (cons (- (cadr entry) 1) (car (cddr entry)))))
      (define (later-rounds entry) (cons (car entry) (cons (cadr entry) (cdr (cddr entry)))))

      (let try ((rules (if own-ellipsis (cddr rules) (cdr rules))))
        (cond ((null? rules) (malformed use))
              ((match (cdr (caar rules)) (cdr use) '())
               => (lambda (found) (fill (cadr (car rules)) found #f)))
              (else (try (cdr rules))))))))
