;;; Pattern matching, with the patterns of Wright's `match`.
;;;
;;; `(%match value pattern (next operand ...) failure bound)` tests the variable `value`. If it fits,
;;; the macro `next` is used with the list of all the names bound so far as a last operand. If not,
;;; the expression `failure` runs. Patterns hold `...`, so these rules repeat with `:::`.
(define-library (smidge match)
  (import (scheme base) (only (smidge primitives) %instance? %field))
  (export match match-lambda match-lambda* match-let match-let*)
  (begin
    (define-syntax match
      (syntax-rules ()
        ((_ subject (pattern body more ...) ...)
         (let ((value subject)) (%clauses value (pattern body more ...) ...)))))

    (define-syntax match-lambda
      (syntax-rules () ((_ clause ...) (lambda (value) (match value clause ...)))))

    (define-syntax match-lambda*
      (syntax-rules () ((_ clause ...) (lambda arguments (match arguments clause ...)))))

    (define-syntax match-let
      (syntax-rules ()
        ((_ ((pattern value) ...) body ...) (match (list value ...) ((pattern ...) body ...)))
        ((_ name ((pattern value) ...) body ...)
         ((letrec ((name (match-lambda* ((pattern ...) body ...)))) name) value ...))))

    (define-syntax match-let*
      (syntax-rules ()
        ((_ () body ...) (let () body ...))
        ((_ ((pattern value) binding ...) body ...)
         (match value (pattern (match-let* (binding ...) body ...))))))

    (define-syntax %clauses
      (syntax-rules (=>)
        ((_ value) (error "no pattern matches" value))
        ((_ value (pattern (=> give-up) body ...) clause ...)
         (let ((others (lambda () (%clauses value clause ...))))
           (%match value pattern (%then (let ((give-up others)) body ...)) (others) ())))
        ((_ value (pattern body ...) clause ...)
         (let ((others (lambda () (%clauses value clause ...))))
           (%match value pattern (%then (let () body ...)) (others) ())))))

    (define-syntax %then (syntax-rules () ((_ expression bound) expression)))

    ;; Only a name that is not among the literals is a pattern variable, and so matches `probe`.
    (define-syntax %if-new-name
      (syntax-rules ()
        ((_ atom bound yes no)
         (let-syntax ((choose (syntax-rules bound ((_ atom a b) a) ((_ other a b) b))))
           (choose probe yes no)))))

    (define-syntax %match
      (syntax-rules ::: (_ ... ___ ..1 quote quasiquote ? = $ and or not)
        ((m value _ (next :::) failure bound) (next ::: bound))
        ((m value () (next :::) failure bound) (if (null? value) (next ::: bound) failure))
        ((m value 'datum (next :::) failure bound)
         (if (equal? value 'datum) (next ::: bound) failure))
        ((m value `template . rest) (%unquoted template (%match value) . rest))
        ((m value (and) . rest) (%match value _ . rest))
        ((m value (and first . others) next failure bound)
         (%match value first (%match value (and . others) next failure) failure bound))
        ((m value (or . choices) next failure bound)
         (%names choices (%match-or value choices next failure bound) bound ()))
        ((m value (not . patterns) (next :::) failure bound)
         (let ((success (lambda () (next ::: bound))))
           (%match value (or . patterns) (%then failure) (success) bound)))
        ((m value (? test . patterns) next failure bound)
         (if (test value) (%match value (and . patterns) next failure bound) failure))
        ((m value (= procedure pattern) . rest)
         (let ((part (procedure value))) (%match part pattern . rest)))
        ((m value ($ type . patterns) next failure bound)
         (if (%instance? value type)
             (%match-fields value patterns (1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
                            next failure bound)
             failure))
        ((m value (item ... . tail) next failure bound)
         (%names item (%match-many value item tail next failure bound) bound ()))
        ((m value (item ___ . tail) . rest) (%match value (item ... . tail) . rest))
        ((m value (item ..1) . rest) (%match value (? pair? (item ...)) . rest))
        ((m value (head . tail) next failure bound)
         (if (pair? value)
             (let ((first (car value)) (others (cdr value)))
               (%match first head (%match others tail next failure) failure bound))
             failure))
        ((m value #(item :::) . rest) (%match value (? vector? (= vector->list (item :::))) . rest))
        ((m value atom (next :::) failure bound)
         (%if-new-name atom bound
                       (let ((atom value)) (next ::: (atom . bound)))
                       (if (equal? value atom) (next ::: bound) failure)))))

    ;; Hands on the pattern that the outermost level of a quasiquoted one stands for.
    (define-syntax %unquoted
      (syntax-rules ::: (... unquote unquote-splicing)
        ((m ,pattern (next :::) . rest) (next ::: pattern . rest))
        ((m (,@pattern) (next :::) . rest) (next ::: pattern . rest))
        ((m (,@pattern . tail) (next :::) . rest) (next ::: (pattern ... . `tail) . rest))
        ((m (item ... . tail) (next :::) . rest) (next ::: (`item ... . `tail) . rest))
        ((m (head . tail) (next :::) . rest) (next ::: (`head . `tail) . rest))
        ((m #(item :::) (next :::) . rest)
         (next ::: (? vector? (= vector->list `(item :::))) . rest))
        ((m atom (next :::) . rest) (next ::: 'atom . rest))))

    ;; Hands on the names that a pattern newly binds, each with a spare name.
    (define-syntax %names
      (syntax-rules ::: (_ ... ___ ..1 quote quasiquote ? = $ and or not)
        ((m 'datum . rest) (%names () . rest))
        ((m `template . rest) (%unquoted template (%names) . rest))
        ((m (not . patterns) . rest) (%names () . rest))
        ((m (and . patterns) . rest) (%names patterns . rest))
        ((m (or . patterns) . rest) (%names patterns . rest))
        ((m (? test . patterns) . rest) (%names patterns . rest))
        ((m (= procedure pattern) . rest) (%names pattern . rest))
        ((m ($ type . patterns) . rest) (%names patterns . rest))
        ((m (head . tail) next bound found) (%names head (%names tail next bound) bound found))
        ((m #(item :::) . rest) (%names (item :::) . rest))
        ((m () (next :::) bound found) (next ::: found))
        ((m _ . rest) (%names () . rest))
        ((m ... . rest) (%names () . rest))
        ((m ___ . rest) (%names () . rest))
        ((m ..1 . rest) (%names () . rest))
        ((m atom (next :::) bound ((name spare) :::))
         (%if-new-name atom (name ::: . bound)
                       (next ::: ((name spare) ::: (atom new-spare)))
                       (next ::: ((name spare) :::))))))

    (define-syntax %match-or
      (syntax-rules ()
        ((_ value choices (next ...) failure bound ((name spare) ...))
         (let ((success (lambda (name ...) (next ... (name ... . bound)))))
           (%match-first value choices (%then (success name ...)) failure bound)))))

    (define-syntax %match-first
      (syntax-rules ()
        ((_ value () next failure bound) failure)
        ((_ value (first . choices) next failure bound)
         (let ((others (lambda () (%match-first value choices next failure bound))))
           (%match value first next (others) bound)))))

    ;; Takes items until the tail fits what is left. Each spare name collects its name's values.
    (define-syntax %match-many
      (syntax-rules ()
        ((_ value item tail next failure bound ((name spare) ...))
         (let loop ((left value) (spare '()) ...)
           (let ((take-one
                  (lambda ()
                    (if (pair? left)
                        (let ((first (car left)))
                          (%match first item (%then (loop (cdr left) (cons name spare) ...))
                                  failure bound))
                        failure))))
             (%match left tail (%bind-collected ((name spare) ...) next) (take-one) bound))))))

    (define-syntax %bind-collected
      (syntax-rules ()
        ((_ ((name spare) ...) (next ...) bound)
         (let ((name (reverse spare)) ...) (next ... (name ... . bound))))))

    (define-syntax %match-fields
      (syntax-rules ()
        ((_ value () indices (next ...) failure bound) (next ... bound))
        ((_ value (pattern . patterns) (index . indices) next failure bound)
         (let ((field (%field value index)))
           (%match field pattern (%match-fields value patterns indices next failure)
                   failure bound)))
        ((_ . rest) (syntax-error "a record pattern has at most 16 fields"))))))
