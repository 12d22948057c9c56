;;; Making, changing and walking strings.

(define (string-tabulate make-char size)
  (let ((text (make-string size)))
    (%do-range (index 0 size) (string-set! text index (make-char index)))
    text))

(define (reverse-list->string chars) (list->string (reverse chars)))
(define (string-concatenate texts) (apply string-append texts))

(define string-concatenate-reverse
  (case-lambda
    ((texts) (string-concatenate (reverse texts)))
    ((texts last) (string-concatenate-reverse (cons last texts)))
    ((texts last end) (string-concatenate-reverse texts (substring last 0 end)))))

;; Each text after a delimiter.
(define (delimited texts delimiter)
  (fold-left (lambda (parts text) (cons delimiter (cons text parts))) '() (reverse texts)))

(define string-join
  (case-lambda
    ((texts) (string-join texts " "))
    ((texts delimiter)
     (string-concatenate (if (null? texts) '() (cdr (delimited texts delimiter)))))
    ((texts delimiter grammar)
     (case grammar
       ((infix) (string-join texts delimiter))
       ((strict-infix) (if (null? texts) (out-of-range texts) (string-join texts delimiter)))
       ((prefix) (string-join (cons "" texts) delimiter))
       ((suffix) (string-join (append texts '("")) delimiter))
       (else (out-of-range grammar))))))

(define (string-take text count) (substring text 0 count))
(define (string-drop text count) (string-copy text count))
(define (string-take-right text count) (string-copy text (- (string-length text) count)))
(define (string-drop-right text count) (substring text 0 (- (string-length text) count)))

;; `size` characters of `text` from `start`, with `fill` for those outside it.
(define (window text start size fill)
  (let ((result (make-string size fill)))
    (%do-range (index 0 size)
      (when (< -1 (+ start index) (string-length text))
        (string-set! result index (string-ref text (+ start index)))))
    result))

(define string-pad
  (case-lambda
    ((text size) (string-pad text size #\space))
    ((text size fill) (window text (- (string-length text) size) size fill))
    ((text size fill . range) (string-pad (part text range) size fill))))

(define string-pad-right
  (case-lambda
    ((text size) (string-pad-right text size #\space))
    ((text size fill) (window text 0 size fill))
    ((text size fill . range) (string-pad-right (part text range) size fill))))

(define-ranged (string-fold combine first text) (text start end)
  (do ((index start (+ index 1)) (result first (combine (string-ref text index) result)))
      ((>= index end) result)))

(define-ranged (string-fold-right combine first text) (text start end)
  (do ((index (- end 1) (- index 1)) (result first (combine (string-ref text index) result)))
      ((< index start) result)))

(define-ranged (string-for-each-index visit text) (text start end)
  (%do-range (index start end) (visit index)))

;; R7RS has these two names for several strings, and they serve for that as well.
(define-syntax ranged-or-several
  (syntax-rules ()
    ((_ standard)
     (case-lambda
       ((procedure text) (standard procedure text))
       ((procedure text . rest)
        (if (string? (car rest))
            (apply standard procedure text rest)
            (standard procedure (part text rest))))))))

(define string-map (ranged-or-several map-strings))
(define string-for-each (ranged-or-several walk-strings))

(define-ranged (string-map! change text) (text start end)
  (%do-range (index start end) (string-set! text index (change (string-ref text index)))))

(define-ranged (string-upcase text) (text start end) (all-upcase (substring text start end)))
(define-ranged (string-downcase text) (text start end) (all-downcase (substring text start end)))
(define-ranged (string-upcase! text) (text start end) (string-map! char-upcase text start end))
(define-ranged (string-downcase! text) (text start end) (string-map! char-downcase text start end))

(define-ranged (string-titlecase! text) (text start end)
  (let ((in-word? #f))
    (string-map! (lambda (char)
                   (let ((changed (if in-word? (char-downcase char) (char-upcase char))))
                     (set! in-word? (or (char-upper-case? char) (char-lower-case? char)))
                     changed))
                 text start end)))

(define-ranged (string-titlecase text) (text start end)
  (let ((copy (substring text start end)))
    (string-titlecase! copy)
    copy))

(define-ranged (string-reverse text) (text start end)
  (string-tabulate (lambda (index) (string-ref text (- end index 1))) (- end start)))

(define-ranged (string-reverse! text) (text start end)
  (string-copy! text start (string-reverse text start end)))

;; Gives `join` the base, the characters with the newest first, and the final string.
(define (unfolded done? make-char next seed options join)
  (let loop ((seed seed) (chars '()))
    (if (done? seed)
        (join (if (pair? options) (car options) "")
              chars
              (if (> (length options) 1) ((cadr options) seed) ""))
        (let ((char (make-char seed))) (loop (next seed) (cons char chars))))))

(define (string-unfold done? make-char next seed . options)
  (unfolded done? make-char next seed options
            (lambda (base chars final) (string-append base (reverse-list->string chars) final))))

(define (string-unfold-right done? make-char next seed . options)
  (unfolded done? make-char next seed options
            (lambda (base chars final) (string-append final (list->string chars) base))))

(define xsubstring
  (case-lambda
    ((text from) (xsubstring text from (+ from (string-length text))))
    ((text from to . range)
     (let ((text (part text range)))
       (string-tabulate
        (lambda (index) (string-ref text (modulo (+ from index) (string-length text))))
        (- to from))))))

(define (string-xcopy! target at text from . rest)
  (string-copy! target at (apply xsubstring text from rest)))

(define (string-replace text insert start end . range)
  (string-append (substring text 0 start) (part insert range) (string-copy text end)))

(define-ranged (string-filter criterion text) (text start end)
  (reverse-list->string
   (string-fold (lambda (char kept) (if (meets? criterion char) (cons char kept) kept))
                '() text start end)))

(define-ranged (string-delete criterion text) (text start end)
  (string-filter (opposite criterion) text start end))
