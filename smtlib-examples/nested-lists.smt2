; A list of lists, with two sorts of cell, grows at its far end.
(set-info :status unsat)
(declare-sort Outer 0)
(declare-sort Inner 0)
(declare-datatype Row ((row (down Outer) (items Inner))))
(declare-heap (Outer Row) (Inner Inner))

(define-fun-rec list ((a Inner)) Bool
  (or (and (= a (as nil Inner)) emp)
      (exists ((b Inner)) (sep (pto a b) (list b)))))
(define-fun-rec rows ((from Outer) (to Outer)) Bool
  (or (and (= from to) emp)
      (exists ((next Outer) (a Inner)) (sep (pto from (row next a)) (list a) (rows next to)))))

(declare-const x Outer)
(declare-const y Outer)
(declare-const z Outer)
(declare-const i Inner)
(assert (sep (rows x y) (pto y (row z i)) (pto i (as nil Inner))))
(assert (not (rows x z)))
(check-sat)
