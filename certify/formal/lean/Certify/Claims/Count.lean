import Certify.Claims.Count.Listing
import Certify.Claims.Count.Matching
import Certify.Whole.Group

/-! The claim Count. Each kind's logicals are counted as the words of its problem. -/
namespace Certify.Counting
open Spec Reduction Paulis

def ofGroup (count : Count) (hint : Hint) (g : Group) : Reduction :=
  Listing.reduce ⟨hint, ⟨3 * g.n, problemRows g.n g.stabilizers, problemRows g.n (g.LX ++ g.LZ)⟩, g.known, count⟩

def reduce : List Count → List Hint → Claim → KindHint → Reduction
  | [countX, countZ], [hintX, hintZ], .css n _ HX HZ LX LZ dX dZ, _ =>
    let x : Listing := ⟨hintX, ⟨n, HZ, LZ⟩, dX.lower, countX⟩
    let z : Listing := ⟨hintZ, ⟨n, HX, LX⟩, dZ.lower, countZ⟩
    x.reduceSide z ++ z.reduceSide x
  | [count], [hint], .classical n _ H _ d, .classical kind =>
    Listing.reduce ⟨hint, ⟨n, H, kind.informationSet.map ([·])⟩, d.lower, count⟩
  | [count], [hint], .circuit detectors observables faults d, _ =>
    let rows := (Circuit.rowsOf (detectors + observables) faults).toList
    require "Count: the faults repeat, or are out of order" (fun _ => ascending faults) ++
    Listing.reduce ⟨hint, ⟨faults.length, rows.take detectors, rows.drop detectors⟩, d.lower, count⟩
  | [count], [hint], claim@(.stabilizer ..), kind | [count], [hint], claim@(.subsystem ..), kind =>
    Group.reduceWith claim kind (ofGroup count hint)
  | _, _, _, _ => refuse "Count: the lists do not fit this kind of input"

theorem of_matching {β : Type} {B : β → Prop} {weightB : β → Nat} {l : Listing} (done : l.reduce.Done)
    {f : BitVec l.problem.width → β} (matching : Matching l.IsLogical weight B weightB f)
    (bound : ∀ b, B b → l.known ≤ weightB b) : l.count.Holds B weightB :=
  matching.count (Listing.sound (matching.atLeast bound) done)

theorem of_ofGroup {count : Count} {hint : Hint} (g : Group) (valid : g.Valid) (done : (ofGroup count hint g).Done) :
    count.Holds (Dressed g.G) qubitsTouched := by
  obtain ⟨f, matching⟩ := matching_paulis g.n g.stabilizers (g.LX ++ g.LZ)
  refine of_matching done (matching.congr fun p => ?_) valid.bound
  rw [matrix_append]
  exact (valid.group.logical_iff p).trans (valid.group.dressed_iff valid.inside p)

theorem of_sides {n k : Nat} {HX HZ LX LZ : Rows} {dX dZ : Distance} {countX countZ : Count} {hintX hintZ : Hint}
    {kind : KindHint} (holds : (Claim.css n k HX HZ LX LZ dX dZ).Holds)
    (done : (reduce [countX, countZ] [hintX, hintZ] (.css n k HX HZ LX LZ dX dZ) kind).Done) :
    (Further.count [countX, countZ]).Holds (.css n k HX HZ LX LZ dX dZ) := by
  have ⟨doneX, doneZ⟩ := done_append.mp done
  have code := holds.2
  have x := (Matching.refl (weightA := weight)).congr <| Css.logical_iff code.canonical
    (fun _ member => Css.kernel_of_stabilizer code.completeZ (.of_mem member)) code.completeX
  have z := (Matching.refl (weightA := weight)).congr <| Css.logical_iff (code.canonical.symm dot_comm)
    (fun _ member => Css.kernel_of_stabilizer code.completeX (.of_mem member)) code.completeZ
  have boundX := Matching.atLeast (problem := ⟨n, HZ, LZ⟩) x code.distanceX.lower_le
  have boundZ := Matching.atLeast (problem := ⟨n, HX, LX⟩) z code.distanceZ.lower_le
  exact ⟨x.count (Listing.side_sound (l := ⟨_, _, _, _⟩) (other := ⟨_, _, _, _⟩) boundX boundZ doneX doneZ),
    z.count (Listing.side_sound (l := ⟨_, _, _, _⟩) (other := ⟨_, _, _, _⟩) boundZ boundX doneZ doneX)⟩

/-- A classical code's problem depends on the information set in `kind`, and so on the checks that were made of it. -/
theorem sound {counts : List Count} {hints : List Hint} {claim : Claim} {kind : KindHint}
    (reduced : (Certify.reduce claim kind).Done) (done : (reduce counts hints claim kind).Done) :
    (Further.count counts).Holds claim := by
  have holds := reduce_sound reduced
  unfold reduce at done
  split at done
  · exact of_sides (kind := ‹_›) holds done
  · exact of_matching done (Matching.refl.congr (ClassicalCode.logical_iff reduced)) holds.2.distance.lower_le
  · have ⟨ordered, listed⟩ := done_append.mp done
    obtain ⟨f, matching⟩ := matching_faults _ (nodup_matrix holds.1 (done_require.mp ordered))
    exact of_matching listed matching holds.2.lower_le
  · exact Group.of_reduceWith (P := fun _ G => Count.Holds (Dressed G) qubitsTouched _) holds done of_ofGroup
  · exact Group.of_reduceWith (P := fun _ G => Count.Holds (Dressed G) qubitsTouched _) holds done of_ofGroup
  · simp at done

end Certify.Counting
