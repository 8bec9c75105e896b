-- Drives the solver, whose path is the argument, through Haskell's simple-smt.
import Control.Monad (unless)
import Data.IORef
import SimpleSMT hiding (not)
import qualified SimpleSMT as SMT
import System.Environment (getArgs)
import System.Exit

main :: IO ()
main = do
  [path] <- getArgs
  solver <- newSolver path [] Nothing
  results <- newIORef []
  let expect name wanted action = do
        actual <- action
        unless (actual == wanted) $ putStrLn ("FAILED " ++ name ++ ": " ++ show actual)
        modifyIORef results ((actual == wanted) :)
      loc = Atom "Loc"
      ls a b = fun "ls" [a, b]
      pto a b = fun "pto" [a, b]
      sep = fun "sep"
      entailment left right = inNewScope solver $ do
        assert solver left
        assert solver (SMT.not right)
        check solver
  setLogic solver "ALL"
  ackCommand solver (fun "declare-sort" [loc, Atom "0"])
  ackCommand solver (fun "declare-heap" [List [loc, loc]])
  let (a, b, u) = (Atom "a", Atom "b", Atom "u")
      body = SMT.or (SMT.and (eq a b) (Atom "emp"))
                    (fun "exists" [List [List [u, loc]], sep [pto a u, ls u b]])
  defineFunsRec solver [("ls", [("a", loc), ("b", loc)], tBool, body)]
  [x, y, z] <- mapM (\name -> declare solver name loc) ["x", "y", "z"]
  expect "append" Unsat $ entailment (sep [ls x y, ls y z]) (ls x z)
  expect "reverse" Sat $ entailment (ls x y) (ls y x)

  declareDatatype solver "Maybe" [] [("none", []), ("some", [("value", tInt)])]
  m <- declare solver "m" (Atom "Maybe")
  n <- declare solver "n" tInt
  assert solver (SMT.and (eq m (fun "some" [n])) (eq (add n (int 4)) (int 0)))
  expect "datatypes" Sat $ check solver
  expect "a negative value" (Int (-4)) $ getExpr solver n

  expect "cores can be turned on" True $ produceUnsatCores solver
  assert solver (named "idle" (eq x y))
  assert solver (named "positive" (gt n (int 0)))
  expect "conflict" Unsat $ check solver
  expect "core" ["positive"] $ getUnsatCore solver
  expect "exit status" ExitSuccess $ stop solver

  failed <- length . filter not <$> readIORef results
  total <- length <$> readIORef results
  putStrLn (show (total - failed) ++ " passed, " ++ show failed ++ " failed")
  unless (failed == 0) exitFailure
