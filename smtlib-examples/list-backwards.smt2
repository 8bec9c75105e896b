; A segment built from its last cell is a segment built from its first.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc)) Bool
  (or (and (= from to) emp)
      (exists ((next Loc)) (sep (pto from next) (ls next to)))))

(define-fun-rec sl ((from Loc) (to Loc)) Bool
  (or (and (= from to) emp)
      (exists ((last Loc)) (sep (sl from last) (pto last to)))))

(declare-const x Loc)
(declare-const y Loc)
(assert (sl x y))
(assert (not (ls x y)))
(check-sat)
