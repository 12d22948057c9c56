;;; Finding characters and strings, and what is cut by them.

(define (meets? criterion char) (if (char? criterion) (char=? criterion char) (criterion char)))
(define (string-null? text) (= (string-length text) 0))

(define-ranged (string-index text criterion) (text start end)
  (let next ((index (if (char? criterion) (%chars-before text start end criterion criterion) start)))
    (and (< index end) (if (meets? criterion (string-ref text index)) index (next (+ index 1))))))

(define-ranged (string-index-right text criterion) (text start end)
  (let next ((index (- end 1)))
    (and (>= index start)
         (if (meets? criterion (string-ref text index)) index (next (- index 1))))))

(define (opposite criterion) (lambda (char) (not (meets? criterion char))))

(define-ranged (string-skip text criterion) (text start end)
  (string-index text (opposite criterion) start end))

(define-ranged (string-skip-right text criterion) (text start end)
  (string-index-right text (opposite criterion) start end))

(define-ranged (string-count text criterion) (text start end)
  (string-fold (lambda (char count) (if (meets? criterion char) (+ count 1) count))
               0 text start end))

(define-ranged (string-any criterion text) (text start end)
  (let next ((index start))
    (and (< index end) (or (meets? criterion (string-ref text index)) (next (+ index 1))))))

(define-ranged (string-every criterion text) (text start end)
  (let next ((index start) (last #t))
    (if (and last (< index end))
        (next (+ index 1) (meets? criterion (string-ref text index)))
        last)))

(define (trimmed text criterion start end left? right?)
  (cond ((>= start end) (make-string 0))
        ((and left? (meets? criterion (string-ref text start)))
         (trimmed text criterion (+ start 1) end left? right?))
        ((and right? (meets? criterion (string-ref text (- end 1))))
         (trimmed text criterion start (- end 1) #f right?))
        (else (substring text start end))))

(define-syntax trimmer
  (syntax-rules ()
    ((_ left? right?)
     (case-lambda
       ((text) (trimmed text char-whitespace? 0 (string-length text) left? right?))
       ((text criterion) (trimmed text criterion 0 (string-length text) left? right?))
       ((text criterion . range)
        (let ((text (part text range)))
          (trimmed text criterion 0 (string-length text) left? right?)))))))

(define string-trim (trimmer #t #f))
(define string-trim-right (trimmer #f #t))
(define string-trim-both (trimmer #t #t))

(define string-tokenize
  (case-lambda
    ((text) (string-tokenize text (opposite char-whitespace?)))
    ((text criterion . range)
     (let ((text (part text range)))
       (let next ((end (string-length text)) (tokens '()))
         (let ((last (string-index-right text criterion 0 end)))
           (if last
               (let ((start (+ (or (string-skip-right text criterion 0 last) -1) 1)))
                 (next start (cons (substring text start (+ last 1)) tokens)))
               tokens)))))))

;; Whether all of `pattern` stands in `text` from `start` on.
(define (stands-at? pattern text start)
  (and (>= start 0)
       (<= (+ start (string-length pattern)) (string-length text))
       (let next ((index 0))
         (or (= index (string-length pattern))
             (and (char=? (string-ref pattern index) (string-ref text (+ start index)))
                  (next (+ index 1)))))))

(define (find-from text pattern start)
  (and (<= start (string-length text))
       (if (stands-at? pattern text start)
           start
           (find-from text pattern
                      (%chars-before text (+ start 1) (string-length text)
                                     (string-ref pattern 0) (string-ref pattern 0))))))

(define string-contains
  (case-lambda
    ((text pattern) (find-from text pattern 0))
    ((text pattern start)
     (if (<= 0 start (string-length text)) (find-from text pattern start) (out-of-range start)))
    ((text pattern start end . range)
     (string-contains (substring text 0 end) (part pattern range) start))))

;; Character by character, so that indices stay as they are.
(define (folded text) (map-strings char-foldcase text))

(define (string-contains-ci text pattern . ranges)
  (apply string-contains (folded text) (folded pattern) ranges))

;; Item i is how much of the pattern still matches after a mismatch at i, or -1 if the character
;; that failed cannot even start it.
(define make-kmp-restart-vector
  (case-lambda
    ((pattern) (make-kmp-restart-vector pattern char=?))
    ((pattern same? . range)
     (let* ((pattern (part pattern range)) (restarts (make-vector (string-length pattern) -1)))
       (do ((index 1 (+ index 1)))
           ((>= index (string-length pattern)) restarts)
         (vector-set! restarts index
                      (kmp-step pattern restarts (string-ref pattern (- index 1))
                                (vector-ref restarts (- index 1)) same? 0)))))))

(define (kmp-step pattern restarts char matched same? offset)
  (if (or (< matched 0) (same? char (string-ref pattern (+ offset matched))))
      (+ matched 1)
      (kmp-step pattern restarts char (vector-ref restarts matched) same? offset)))

(define string-kmp-partial-search
  (case-lambda
    ((pattern restarts text matched)
     (string-kmp-partial-search pattern restarts text matched char=?))
    ((pattern restarts text matched same?)
     (string-kmp-partial-search pattern restarts text matched same? 0))
    ((pattern restarts text matched same? offset . range)
     (let-string-start+end (start end) string-kmp-partial-search text range
       (let next ((index start) (matched matched))
         (cond ((= matched (vector-length restarts)) (- index))
               ((= index end) matched)
               (else (next (+ index 1) (kmp-step pattern restarts (string-ref text index)
                                                 matched same? offset)))))))))
