import Certify.Whole.Faults
import Certify.Whole.Group

/-! The claim Flipping: the whole problem, with the operators as its observables. -/
namespace Certify.Flipping
open Spec Reduction Paulis

structure Hint where
  /-- A Pauli, or the indices of some faults. -/
  witness : Row
  byDistance : Bool

instance : Input Hint := ⟨Hint.mk <$> input <*> input⟩

def ofGroup (operators : Rows) (lower upper : Nat) (hint : Hint) (g : Group) : Reduction :=
  wellFormed (2 * g.n) operators ++
  require "Flipping: the witness anticommutes with a stabilizer" (fun _ => commute g.n [hint.witness] g.stabilizers) ++
  require "Flipping: the witness flips no operator" (fun _ => Group.flips g.n operators hint.witness) ++
  Group.light g.n hint.witness upper ++
  g.lowerBound [] operators lower hint.byDistance

def ofCircuit (operators : Rows) (lower upper : Nat) (hint : Hint) (c : Faults) : Reduction :=
  wellFormed c.observables operators ++
  upperBound (c.problem [] operators) hint.witness (.between 0 upper) ++
  c.lowerBound [] operators lower hint.byDistance

def reduce (operators : Rows) (lower upper : Nat) (hint : Hint) : Claim → KindHint → Reduction
  | .circuit detectors observables faults d, _ =>
    ofCircuit operators lower upper hint ⟨detectors, observables, faults, d⟩
  | claim, kind => Group.reduceWith claim kind (ofGroup operators lower upper hint)

variable {operators : Rows} {lower upper : Nat} {hint : Hint}

theorem of_ofGroup (g : Group) (valid : g.Valid) (done : (ofGroup operators lower upper hint g).Done) :
    WellFormed (2 * g.n) operators ∧ (Distance.between lower upper).Holds
      (fun p => Dressed g.G p ∧ ¬ Commutes (matrix (2 * g.n) operators) p) qubitsTouched := by
  simp only [ofGroup, done_append, done_require, and_assoc] at done
  obtain ⟨formed, passes, flips, light, bounded⟩ := done
  refine ⟨of_wellFormed formed, fun p ⟨dressed, odd⟩ => ?_, _,
    ⟨valid.dressed bounded (Group.of_commute_one passes) (Group.of_flips flips), Group.of_flips flips⟩,
    Group.of_light light⟩
  exact valid.lower_le bounded ((valid.group.dressed_iff valid.inside p).mpr dressed).1 nofun odd

theorem of_ofCircuit {c : Faults} (holds : c.Holds) (done : (ofCircuit operators lower upper hint c).Done) :
    (Further.flipping operators (.between lower upper)).Holds (.circuit c.detectors c.observables c.faults c.d) := by
  simp only [ofCircuit, done_append, and_assoc] at done
  obtain ⟨formed, witnessed, bounded⟩ := done
  obtain ⟨v, logical, light⟩ := (of_upperBound witnessed fun _ _ => Nat.zero_le _).2
  obtain ⟨⟨unseen, -⟩, odd⟩ := (Faults.logical_iff v).mp logical
  refine ⟨of_wellFormed formed, fun chosen ⟨error, odd⟩ => Faults.lower_le holds bounded error nofun odd,
    _, ⟨⟨Circuit.pick_sublist .., unseen, fun zero => odd ?_⟩, odd⟩, ?_⟩
  · rw [zero]
    exact fun _ _ => dot_zero_right _
  · rwa [Circuit.length_pick, length_matrix]

theorem sound {claim : Claim} {kind : KindHint} (holds : claim.Holds)
    (done : (reduce operators lower upper hint claim kind).Done) :
    (Further.flipping operators (.between lower upper)).Holds claim := by
  cases claim
  case circuit => exact of_ofCircuit (c := ⟨_, _, _, _⟩) holds done
  all_goals
    simp only [Further.Holds]
    exact Group.of_reduceWith (kind := kind) holds done (of_ofGroup (hint := hint))

end Certify.Flipping
