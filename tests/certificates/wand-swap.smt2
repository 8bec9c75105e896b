; A weakest precondition that fails: after [x] := y and [y] := x, x need not point to x.
(set-info :status sat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(declare-const x Loc)
(declare-const y Loc)
(declare-const a Loc)
(declare-const b Loc)
(assert (sep (pto x a) (pto y b)))
(assert (not (sep (pto x a) (wand (pto x y)
             (sep (pto y b) (wand (pto y x) (sep (pto x x) true)))))))
(check-sat)
