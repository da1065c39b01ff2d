#include "vtkMeshlessFit.h"

#include "vtkMeshlessArrayNames.h"
#include "vtkMeshlessGeometries.h"
#include "vtkMeshlessModel.h"
#include "vtkMeshlessTeam.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

#include <algorithm>
#include <cmath>

namespace
{
using Names = std::vector<std::string>;

bool Contains(const Names& names, const std::string& name)
{
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool HasFiniteTuple(vtkDoubleArray* values)
{
  const int components = values->GetNumberOfComponents();
  for (vtkIdType i = 0; i < values->GetNumberOfTuples(); ++i)
  {
    const double* tuple = values->GetPointer(i * components);
    if (std::all_of(tuple, tuple + components, [](double v) { return std::isfinite(v); }))
    {
      return true;
    }
  }
  return false;
}

// The arrays of one association, on their way to a field.
struct Group
{
  const vtkMeshlessOutline& Input;
  vtkMeshlessSamples Samples; // of the outline, for names and roles
  std::optional<vtkMeshlessPiece> Piece;
  Names Available;
  vtkMeshlessFit::Field Field;
  std::vector<vtkSmartPointer<vtkDoubleArray>> Values;

  Group(const vtkMeshlessOutline& input, int association)
    : Input(input)
    , Samples(input.Arrays, association)
    , Available(Samples.GetArrayNames())
  {
  }

  const vtkMeshlessPiece& GetPiece(const vtkMeshlessCall& call)
  {
    return this->Piece ? *this->Piece
                       : this->Piece.emplace(call, this->Input, this->Samples.GetAssociation());
  }

  void Load(const vtkMeshlessCall& call, const Names& wanted, const Names& taken, Names& empty)
  {
    for (const std::string& name : this->Available)
    {
      if (!wanted.empty() && !Contains(wanted, name))
      {
        continue;
      }
      const auto values = this->GetPiece(call).GetValues(name);
      if (!(this->Input.Team ? this->Input.Team->Any(HasFiniteTuple(values))
                             : HasFiniteTuple(values)))
      {
        empty.push_back(name);
        continue;
      }
      this->Values.push_back(values);
      vtkMeshlessFit::Array& array = this->Field.Arrays.emplace_back(
        vtkMeshlessFit::Describe(name, this->Samples.GetFirst(name)));
      for (const int attribute : { vtkDataSetAttributes::VECTORS, vtkDataSetAttributes::SCALARS })
      {
        array.Attribute =
          this->Samples.GetActiveName(attribute) == name ? attribute : array.Attribute;
      }
      array.Name += Contains(taken, name) ? vtkMeshlessArrayNames::FromCellsSuffix : "";
    }
  }

  void Fit(vtkMeshlessCall& call, vtkMeshlessOptions& options, const vtkMeshlessRegion& region,
    vtkMeshlessGeometries& geometries, double from, double to)
  {
    std::vector<mf_array> arrays;
    for (size_t a = 0; a < this->Values.size(); ++a)
    {
      arrays.push_back({ this->Field.Arrays[a].Name.c_str(),
        this->Values[a]->GetNumberOfComponents(), this->Values[a]->GetPointer(0) });
    }
    call.SetSpan(from, (from + to) / 2);
    const vtkMeshlessPiece& piece = this->GetPiece(call);
    piece.GetTeam() ? options.SetWeights(piece.GetValues(options.GetWeightsName()))
                    : options.Adapt(call, piece.GetSamples(), this->Values.front());
    const mf_geometry* geometry = geometries.Get(call, piece, options, region);
    call.SetSpan((from + to) / 2, to);
    call.Make(
      this->Field.Handle, mf_field_fit, geometry, static_cast<int>(arrays.size()), arrays.data());
    this->Field.BlankedCount = piece.GetBlankedTotal();
  }
};

}

vtkMeshlessFit::Array vtkMeshlessFit::Describe(const std::string& name, vtkDataArray* values)
{
  Array array{ name, {}, -1 };
  for (int c = 0; c < values->GetNumberOfComponents(); ++c)
  {
    array.ComponentNames.emplace_back(
      values->GetComponentName(c) ? values->GetComponentName(c) : "");
  }
  return array;
}

vtkMeshlessFit::vtkMeshlessFit(vtkMeshlessCall& call, const vtkMeshlessOutline& input,
  const Wanted& wanted, vtkMeshlessOptions options, double from, double to,
  vtkMeshlessGeometries* kept)
{
  const Names& names = wanted.Names;
  this->Time.Modified();
  if (wanted.Optional && names.empty())
  {
    return;
  }
  if (!wanted.Optional && input.HasModel)
  {
    call.SetSpan(from, to);
    this->TakeModel(call, input.Input, names);
    return;
  }
  Group points(input, vtkDataObject::POINT);
  Group cells(input, vtkDataObject::CELL);
  if (points.GetPiece(call).GetTotal() == points.GetPiece(call).GetBlankedTotal())
  {
    throw std::runtime_error("The input has no visible points. Apply the filter to data that has "
                             "samples.");
  }
  vtkMeshlessSamples::CheckNames(input.Arrays, names, options.GetWeightsName());
  Names empty;
  if (wanted.Association != vtkDataObject::CELL)
  {
    points.Load(call, names, {}, empty);
  }
  if (wanted.Association != vtkDataObject::POINT)
  {
    cells.Load(call, names, wanted.Association < 0 ? points.Available : Names(), empty);
  }
  const auto total = static_cast<double>(points.Values.size() + cells.Values.size());
  for (const std::string& name : wanted.Optional ? Names() : empty)
  {
    const std::string problem = "The array '" + name + "' has no finite value";
    if (total == 0 || !names.empty())
    {
      throw std::runtime_error(problem + ". Choose another array.");
    }
    call.Warn(problem + ", and is left out.");
  }
  vtkMeshlessGeometries fresh;
  double done = from;
  for (Group* group : { &points, &cells })
  {
    const double share = (to - from) * static_cast<double>(group->Values.size()) / total;
    if (!group->Values.empty())
    {
      group->Fit(call, options, wanted.Region, kept ? *kept : fresh, done, done + share);
      this->Fields.push_back(std::move(group->Field));
    }
    done += share;
  }
}

void vtkMeshlessFit::TakeModel(vtkMeshlessCall& call, vtkDataObject* input, const Names& names)
{
  Field& field = this->Fields.emplace_back();
  field.Handle = vtkMeshlessModel::Unpack(call, input);
  const mf_field* whole = field.Handle.get();
  Names known;
  std::vector<int> chosen;
  for (int a = 0; a < mf_field_array_count(whole); ++a)
  {
    known.push_back(vtkMeshlessModel::NameOf(whole, a));
    if (names.empty() || Contains(names, known.back()))
    {
      field.Arrays.push_back({ known.back(), Names(mf_field_array(whole, a).components),
        chosen.empty() ? vtkDataSetAttributes::SCALARS : -1 });
      chosen.push_back(a);
    }
  }
  for (const std::string& name : names)
  {
    if (!Contains(known, name))
    {
      throw std::runtime_error("The model has no array '" + name +
        "'. Choose one that was fitted, such as '" + known.front() + "'.");
    }
  }
  if (chosen.size() < known.size() || mf_field_dimension(whole) < 3)
  {
    call.Make(
      field.Handle, mf_field_extract, whole, static_cast<int>(chosen.size()), chosen.data());
  }
}

size_t vtkMeshlessFit::CountArrays() const
{
  size_t count = 0;
  for (const Field& field : this->Fields)
  {
    count += field.Arrays.size();
  }
  return count;
}
