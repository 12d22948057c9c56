;;; SRFI 1, the list library. Its procedures loop, and those that take several lists have a clause
;;; of their own for one. The "linear update" names are allowed to copy, and most do.
(define-library (srfi 1)
  (import (scheme base) (scheme case-lambda) (scheme cxr) (smidge internal lists)
          (smidge internal control))
  (re-export (scheme cxr)
             (only (scheme base)
                   cons list make-list list-copy pair? null? car cdr caar cadr cdar cddr list-ref
                   length append reverse map for-each member memq memv assoc assq assv
                   set-car! set-cdr!))
  (export xcons cons* list-tabulate circular-list iota
          proper-list? circular-list? dotted-list? not-pair? null-list? list=
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take drop take-right drop-right split-at last last-pair length+
          concatenate (rename %append-reverse append-reverse)
          zip unzip1 unzip2 unzip3 unzip4 unzip5
          count fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          append-map filter-map (rename map map-in-order) pair-for-each
          filter remove partition
          find find-tail any every list-index take-while drop-while span break
          delete delete-duplicates alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection

          take! drop-right! split-at! append! concatenate! reverse! append-reverse! map!
          (rename append-map append-map!) (rename filter filter!) (rename remove remove!)
          (rename partition partition!) (rename take-while take-while!) (rename span span!)
          (rename break break!) (rename delete delete!)
          (rename delete-duplicates delete-duplicates!) (rename alist-delete alist-delete!)
          (rename lset-union lset-union!) (rename lset-intersection lset-intersection!)
          (rename lset-difference lset-difference!) (rename lset-xor lset-xor!)
          (rename lset-diff+intersection lset-diff+intersection!))
  (include "1/shapes.scm" "1/folds.scm" "1/searches.scm" "1/sets.scm" "1/updates.scm"))
