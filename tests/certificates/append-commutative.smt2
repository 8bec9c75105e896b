; Append is not commutative. The model has the two lists.
(set-info :status sat)
(declare-datatype List ((empty) (cons (head Int) (tail List))))

(define-fun-rec append ((a List) (b List)) List
  (match a ((empty b) ((cons h t) (cons h (append t b))))))

(declare-const a List)
(declare-const b List)
(assert (not (= (append a b) (append b a))))
(check-sat)
