import Certify.Whole.Faults
import Certify.Whole.Group

/-!
The claim Class. Every member of the class meets other operators as the given one does. So it is a logical of any
problem whose checks that one meets evenly, and whose observable it meets oddly.
-/
namespace Certify.Class
open Spec Reduction Paulis

structure Hint where
  /-- The operators whose rows follow the checks of the whole problem. -/
  checks : Rows
  observable : Row
  /-- A Pauli, or the indices of some faults. -/
  witness : Row
  byDistance : Bool

instance : Input Hint := ⟨Hint.mk <$> input <*> input <*> input <*> input⟩

def ofGroup (operator : Row) (lower upper : Nat) (hint : Hint) (g : Group) : Reduction :=
  wellFormed (2 * g.n) [operator] ++
  require "Class: the operator anticommutes with a stabilizer" (fun _ => commute g.n [operator] g.stabilizers) ++
  require "Class: the operator flips no observable" (fun _ => Group.flips g.n [hint.observable] operator) ++
  require "Class: a check does not hold on the whole class"
    (fun _ => commute g.n [operator] hint.checks && commute g.n g.generators hint.checks) ++
  require "Class: the witness lies in another class"
    (fun _ => Elimination.spans (2 * g.n) g.generators [hint.witness ++ operator]) ++
  Group.light g.n hint.witness upper ++
  g.lowerBound hint.checks [hint.observable] lower hint.byDistance

def ofCircuit (operator : Row) (lower upper : Nat) (hint : Hint) (c : Faults) : Reduction :=
  let target := operator.map (c.detectors + ·)
  let meetsTarget (rows : Rows) := (shift c.detectors rows).any (meets · (BitVec.ofNat c.size (bitsOf target)).getLsbD)
  wellFormed c.observables [operator] ++
  require "Class: the operator flips no observable" (fun _ => meetsTarget [hint.observable]) ++
  require "Class: a check does not hold on the whole class" (fun _ => !meetsTarget hint.checks) ++
  require "Class: the witness lies in another class" (fun _ => c.effect hint.witness == target) ++
  require "the witness is heavier than `upper`" (fun _ => hint.witness.length ≤ upper) ++
  c.lowerBound hint.checks [hint.observable] lower hint.byDistance

def reduce (operator : Row) (lower upper : Nat) (hint : Hint) : Claim → KindHint → Reduction
  | .circuit detectors observables faults d, _ =>
    ofCircuit operator lower upper hint ⟨detectors, observables, faults, d⟩
  | claim, kind => Group.reduceWith claim kind (ofGroup operator lower upper hint)

variable {n : Nat} {operator : Row} {lower upper : Nat} {hint : Hint}

theorem vector_append (first second : Row) : vector n (first ++ second) = vector n first ^^^ vector n second := by
  induction first <;> simp_all [vector_cons, BitVec.xor_assoc]

/-- What commutes with the group commutes with all of a class, or with none of it. -/
theorem commutes_alike {G M : Matrix (2 * n)} {p q : BitVec (2 * n)} (alike : RowSpace G (p ^^^ q))
    (bare : ∀ row ∈ G, Commutes M row) : Commutes M p ↔ Commutes M q := by
  have both := span_commutes alike bare
  exact ⟨fun even => by simpa using commutes_xor even both,
    fun even => by simpa [BitVec.xor_assoc] using commutes_xor both even⟩

theorem of_ofGroup (g : Group) (valid : g.Valid) (done : (ofGroup operator lower upper hint g).Done) :
    WellFormed (2 * g.n) [operator] ∧ Dressed g.G (vector _ operator) ∧
      (Distance.between lower upper).Holds (fun p => RowSpace g.G (p ^^^ vector _ operator)) qubitsTouched := by
  simp only [ofGroup, done_append, done_require, Bool.and_eq_true, and_assoc] at done
  obtain ⟨formed, passes, flips, even, bare, member, light, bounded⟩ := done
  have passes := Group.of_commute_one passes
  have odd := Group.of_flips flips
  refine ⟨of_wellFormed formed, valid.dressed bounded passes odd, fun p alike => ?_, _, ?_, Group.of_light light⟩
  · exact valid.lower_le bounded ((commutes_alike alike valid.group.central).mpr passes)
      ((commutes_alike alike (of_commute bare)).mpr (Group.of_commute_one even))
      (mt (commutes_alike alike (Group.bare_of_lowerBound bounded)).mp odd)
  · have inG := Elimination.of_spans member _ (List.mem_singleton_self _)
    rwa [vector_append] at inG

theorem of_ofCircuit {c : Faults} (holds : c.Holds) (done : (ofCircuit operator lower upper hint c).Done) :
    (Further.class operator (.between lower upper)).Holds (.circuit c.detectors c.observables c.faults c.d) := by
  simp only [ofCircuit, done_append, done_require, ofNat_bitsOf, beq_iff_eq, decide_eq_true_eq, and_assoc] at done
  obtain ⟨formed, flips, passes, member, light, bounded⟩ := done
  have even : Kernel (c.vectors hint.checks) (vector c.size (operator.map (c.detectors + ·))) := by
    simpa [kernel_matrix] using passes
  have odd : ¬ Kernel (c.vectors [hint.observable]) (vector c.size (operator.map (c.detectors + ·))) := by
    simpa [kernel_matrix] using flips
  obtain ⟨chosen, some, short, total⟩ := c.exists_effect hint.witness
  rw [member] at total
  refine ⟨of_wellFormed formed,
    fun other ⟨error, same⟩ => Faults.lower_le holds bounded error (same ▸ even) (same ▸ odd),
    chosen, ⟨⟨some, fun i detector => ?_, fun zero => odd ?_⟩, total⟩, Nat.le_trans short light⟩
  · rw [total, getLsbD_vector, meets_eq_false (by grind), Bool.and_false]
  · rw [← total, zero]
    exact fun _ _ => dot_zero_right _

theorem sound {claim : Claim} {kind : KindHint} (holds : claim.Holds)
    (done : (reduce operator lower upper hint claim kind).Done) :
    (Further.class operator (.between lower upper)).Holds claim := by
  cases claim
  case circuit => exact of_ofCircuit (c := ⟨_, _, _, _⟩) holds done
  all_goals
    simp only [Further.Holds]
    exact Group.of_reduceWith (kind := kind) holds done (of_ofGroup (hint := hint))

end Certify.Class
