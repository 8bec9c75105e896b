; `true` under `sep` stands for the rest of the heap: a nonempty list has a first cell.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc)) Bool
  (or (and (= from to) emp)
      (exists ((next Loc)) (sep (pto from next) (ls next to)))))

(declare-const x Loc)
(assert (and (distinct x nil) (ls x nil)))
(assert (not (exists ((y Loc)) (sep (pto x y) true))))
(check-sat)
