;; Grows one list until memory runs out, printing its length after each pair.
(let grow ((items (list 1)))
  (display (car items))
  (newline)
  (grow (cons (+ (car items) 1) items)))
