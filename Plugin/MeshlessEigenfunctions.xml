<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessEigenfunctions" class="vtkMeshlessEigenfunctions"
                 label="Meshless Eigenfunctions">
      <Documentation short_help="The vibration modes of a mesh or a point-sampled surface.">
      Finds the lowest eigenfunctions of a surface's Laplacian. The input needs no cells.
      Eigenfunctions has one component for each, the constant first, and Eigenfunction is the chosen
      one. The second output is a table of the eigenvalues. After Patanè and Spagnuolo, Local
      Approximation of Scalar Functions on 3D Shapes and Volumetric Data.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
@samples_properties@
        <Documentation>The surface.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Surface"/>
      <OutputPort index="1" name="Eigenvalues"/>

@summary_properties@
      <IntVectorProperty name="NumberOfEigenfunctions" command="SetNumberOfEigenfunctions"
                         label="Number Of Eigenfunctions" number_of_elements="1" default_values="20">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>How many to find, with the constant.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="EigenfunctionNumber" command="SetEigenfunctionNumber"
                         number_of_elements="1" default_values="1" animateable="1">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The one to colour by, from 0. Changing it does not solve again, and it can be
        animated.</Documentation>
      </IntVectorProperty>

@laplacian_properties@

      <IntVectorProperty name="Solver" command="SetSolver" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="ARPACK"/>
        </EnumerationDomain>
        <Documentation>For many eigenfunctions of a large surface, Automatic takes block Lanczos,
        which is several times faster than ARPACK and needs more memory.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Meshless"/>
        <View port="1" type="None"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
