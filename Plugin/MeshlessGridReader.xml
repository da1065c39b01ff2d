<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="MeshlessGridReaderCore" class="vtkMeshlessGridReader">
@file_properties@
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <MeshlessSourceProxy name="MeshlessGridReader" class="vtkMeshlessGridSeriesReader"
                         label="Meshless Grid Reader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Documentation short_help="Reads an OpenDX, Gaussian cube, ESRI ASCII or SRTM grid.">
      Reads OpenDX, Gaussian cube, ESRI ASCII and SRTM grids as point data, with the file's origin,
      axes and unit of length. Nodes without data are blanked. The second port has a cube's atoms.
      </Documentation>

      <OutputPort name="Grid" index="0"/>
      <OutputPort name="Atoms" index="1"/>

      <SubProxy>
        <Proxy name="Reader" proxygroup="internal_sources" proxyname="MeshlessGridReaderCore"/>
      </SubProxy>

@series_properties@

      <Hints>
        <ReaderFactory extensions="dx cub asc hgt DX CUB ASC HGT" file_description="Meshless grids"/>
        <MeshlessDisplay port="1" style="Atoms"/>
      </Hints>
    </MeshlessSourceProxy>

    <!-- A twin that comes before ParaView's own cube reader: see MeshlessSamplesReader.xml. -->
    <MeshlessSourceProxy name="CubeMeshlessGridReader" label="Meshless Grid Reader (Cube)"
                         base_proxygroup="sources" base_proxyname="MeshlessGridReader"
                         class="vtkMeshlessGridSeriesReader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Hints>
        <ReaderFactory extensions="cube CUBE" file_description="Meshless Gaussian cubes"/>
        <MeshlessDisplay port="1" style="Atoms"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
