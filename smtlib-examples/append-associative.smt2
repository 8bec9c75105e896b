; Functions over a datatype: append is associative.
(set-info :status unsat)
(declare-datatype List ((empty) (cons (head Int) (tail List))))

(define-fun-rec append ((a List) (b List)) List
  (match a ((empty b) ((cons h t) (cons h (append t b))))))

(declare-const a List)
(declare-const b List)
(declare-const c List)
(assert (not (= (append (append a b) c) (append a (append b c)))))
(check-sat)
