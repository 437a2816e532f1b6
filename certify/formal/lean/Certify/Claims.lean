import Certify.Claims.Class
import Certify.Claims.Count
import Certify.Claims.Flipping
import Certify.Claims.Width

/-! Sends each further claim to its module. -/
namespace Certify.Claims
open Spec Reduction

inductive Hint where
  | «class» (hint : Class.Hint)
  | flipping (hint : Flipping.Hint)
  | width (hint : Width.Hint)
  | count (hints : List Counting.Hint)

/-- The numbers are those of `hints/claims/__init__.py`. -/
instance : Input Hint where
  read := do
    match ← readFourBytes with
    | 0 => .class <$> input
    | 1 => .flipping <$> input
    | 2 => .width <$> input
    | 3 => .count <$> input
    | _ => throw "the hints name no further claim"

def reduceOne (claim : Claim) (kind : KindHint) : Further → Hint → Reduction
  | .class operator (.between lower upper), .class hint => Class.reduce operator lower upper hint claim kind
  | .flipping operators (.between lower upper), .flipping hint => Flipping.reduce operators lower upper hint claim kind
  | .width (.between lower upper), .width hint => Width.reduce lower upper hint claim kind
  | .count counts, .count hints => Counting.reduce counts hints claim kind
  | _, _ => refuse "the hints are for another further claim"

def reduce (claim : Claim) (kind : KindHint) : List Further → List Hint → Reduction
  | [], _ => ⟨[], []⟩
  | _ :: _, [] => refuse "a further claim has no hints"
  | first :: rest, hint :: hints => reduceOne claim kind first hint ++ reduce claim kind rest hints

variable {claim : Claim} {kind : KindHint}

theorem reduceOne_sound {further : Further} {hint : Hint} (reduced : (Certify.reduce claim kind).Done)
    (done : (reduceOne claim kind further hint).Done) : further.Holds claim := by
  have holds := Certify.reduce_sound reduced
  unfold reduceOne at done
  split at done
  · exact Class.sound holds done
  · exact Flipping.sound holds done
  · exact Width.sound holds done
  · exact Counting.sound reduced done
  · simp at done

theorem sound {further : List Further} {hints : List Hint} (reduced : (Certify.reduce claim kind).Done)
    (done : (reduce claim kind further hints).Done) : ∀ more ∈ further, more.Holds claim := by
  fun_induction reduce with
  | case1 => nofun
  | case2 => simp at done
  | case3 _ _ _ _ ih =>
    rw [done_append] at done
    exact List.forall_mem_cons.mpr ⟨reduceOne_sound reduced done.1, ih done.2⟩

end Certify.Claims
